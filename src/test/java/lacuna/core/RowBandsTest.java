package lacuna.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowBandsTest {
  /** The last grid has fewer rows than bands. */
  @ParameterizedTest
  @CsvSource({"900, 700, 1", "90, 70, 100", "300000, 2, 1"})
  void dilatingInBandsGivesTheSameSet(int width, int height, int depth) {
    Random random = new Random(1);
    boolean[] flags = new boolean[width * height * depth];
    for (int i = 0; i < flags.length; i++) {
      flags[i] = random.nextDouble() < 0.06;
    }
    int[] size = depth == 1 ? new int[] {width, height} : new int[] {width, height, depth};
    RunLengthMask set = RunLengthMask.of(flags, size);
    assertTrue(new RowBands(set).count() > 2);
    StencilShape stencil = StencilShape.diamond(size.length, 2);
    try (WorkerPool pool = new WorkerPool(2, () -> false)) {
      RunLengthMask banded = stencil.dilate(set, pool);
      assertEquals(stencil.dilate(set), banded);
      assertEquals(stencil.dilate(set).pixels(), banded.pixels());
    }
  }
}
