package lacuna.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import lacuna.solver.grid.NeighbourShift;
import lacuna.solver.grid.SparseLattice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs, stencils and lattices agree with the same operations on flags. */
class RunLengthMaskTest {
  private static final int[] SIZE = {67, 13, 5};
  private static final int[] STRIDE = {1, 67, 67 * 13};
  private static final int COUNT = 67 * 13 * 5;

  private static RunLengthMask set(IntPredicate holds) {
    boolean[] flags = new boolean[COUNT];
    IntStream.range(0, COUNT).forEach(i -> flags[i] = holds.test(i));
    return RunLengthMask.of(flags, SIZE);
  }

  private static boolean has(RunLengthMask set, int pixel) {
    return pixel >= 0 && set.contains(pixel / SIZE[0], pixel % SIZE[0]);
  }

  private static int step(int pixel, int axis, int by) {
    int position = pixel / STRIDE[axis] % SIZE[axis] + by;
    return position < 0 || position >= SIZE[axis] ? -1 : pixel + by * STRIDE[axis];
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.5, 0.98})
  void combinesAndGrowsSets(double share) {
    Random random = new Random(1);
    RunLengthMask a = set(i -> random.nextDouble() < share);
    RunLengthMask b = set(i -> random.nextDouble() < share);
    assertEquals(set(i -> has(a, i) || has(b, i)), a.union(b));
    assertEquals(a.union(b), new RunLengthMask.Builder(SIZE).add(a).add(b).build());
    assertEquals(set(i -> has(a, i) && has(b, i)), a.intersect(b));
    assertEquals(set(i -> has(a, i) && !has(b, i)), a.minus(b));
    assertEquals(set(i -> has(a, step(i, 1, -2))), a.translate(0, 2, 0));
    IntPredicate near = i -> IntStream.range(0, 9).anyMatch(k -> has(a, step(i, k / 3, k % 3 - 1)));
    assertEquals(set(near), StencilShape.diamond(3, 1).dilate(a));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.1})
  void connectsExactlyWhatTheStencilReaches(double share) {
    Random random = new Random(3);
    RunLengthMask holes = set(i -> random.nextDouble() < share);
    for (StencilShape stencil : List.of(StencilShape.gradient(3), StencilShape.diamond(3, 2))) {
      int[] root = stencil.connect(holes);
      for (int first : IntStream.of(root).distinct().toArray()) {
        RunLengthMask grown =
            new RunLengthMask.Builder(SIZE)
                .add(holes.row(first), holes.start(first), holes.end(first))
                .build();
        for (long before = 0; before < grown.pixels(); ) {
          before = grown.pixels();
          grown = stencil.dilate(grown).intersect(holes);
        }
        RunLengthMask.Builder group = new RunLengthMask.Builder(SIZE);
        IntStream.range(0, root.length)
            .filter(run -> root[run] == first)
            .forEach(run -> group.add(holes.row(run), holes.start(run), holes.end(run)));
        assertEquals(grown, group.build());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.7, 0.995, 1})
  void shiftsFindEachCellsNeighbour(double share) {
    Random random = new Random(2);
    RunLengthMask cells = set(i -> random.nextDouble() < share);
    int[] pixels = IntStream.range(0, COUNT).filter(i -> has(cells, i)).toArray();
    SparseLattice lattice = new SparseLattice(cells);
    float[] field = new float[pixels.length];
    IntStream.range(0, field.length).forEach(cell -> field[cell] = pixels[cell] + 1);
    float[] buffer = new float[SparseLattice.CHUNK];
    for (int k = 0; k < 6; k++) {
      NeighbourShift shift = k < 3 ? lattice.forward(k) : lattice.backward(k - 3);
      for (int cell = 0; cell < field.length; cell += 3) {
        int next = step(pixels[cell], k % 3, k < 3 ? 1 : -1);
        int chunk = cell / SparseLattice.CHUNK;
        int at = cell % SparseLattice.CHUNK;
        assertEquals(has(cells, next) ? next + 1 : 0, shift.orZero(field, chunk, buffer)[at]);
        assertEquals(
            has(cells, next) ? next + 1 : field[cell], shift.orSelf(field, chunk, buffer)[at]);
      }
    }
  }

  @Test
  void findsComponentsInTheOrderOfTheirFirstPixels() {
    int plane = STRIDE[2];
    RunLengthMask corners = set(i -> i == 9 || i == 10 + STRIDE[1] + plane);
    RunLengthMask endOfRow = set(i -> i == SIZE[0] - 1);
    RunLengthMask startOfNext = set(i -> i == SIZE[0]);
    assertEquals(
        List.of(corners, endOfRow, startOfNext),
        StencilShape.components(corners.union(endOfRow).union(startOfNext)));
  }

  /** Masks with many runs index their rows. The first and the last plane here are empty. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.005, 0.03, 0.5})
  void seeksAsAScanDoesAlsoBeyondTheGrid(double share) {
    Random random = new Random(2);
    RunLengthMask mask = set(i -> i / STRIDE[2] % 4 != 0 && random.nextDouble() < share);
    int run = 0;
    for (int row = -2; row < mask.rows() + 2; row++) {
      for (int x = -1; x <= SIZE[0]; x++) {
        while (run < mask.count() && mask.isBefore(run, row, x)) {
          run++;
        }
        assertEquals(run, mask.seek(row, x));
      }
    }
  }
}
