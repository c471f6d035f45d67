package lacuna.solver.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import lacuna.solver.candidate.BlendCandidate;
import org.junit.jupiter.api.Test;

class BlendWeightsTest {
  @Test
  void sparingThinHolesTheSearchKeepsItInWideOnesAndTheSumAtOne() {
    BlendWeights local = BlendWeights.DEFAULT.withLongRangeOnlyInWideHoles();
    assertTrue(local.longRangeOnset() >= 12, "onset " + local.longRangeOnset());
    assertTrue(BlendWeights.DEFAULT.longRangeOnset() < 12);
    int distant = BlendCandidate.LONG_RANGE.index();
    assertEquals(
        BlendWeights.DEFAULT.weight(HoleWidthBands.REMOTE - 1, distant),
        local.weight(HoleWidthBands.REMOTE - 1, distant));
    for (int band = 0; band < HoleWidthBands.COUNT; band++) {
      double sum = 0;
      for (BlendCandidate candidate : BlendCandidate.values()) {
        sum += local.weight(band, candidate.index());
      }
      assertEquals(1, sum, 1e-9);
    }
  }
}
