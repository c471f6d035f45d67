package lacuna.solver.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import lacuna.solver.candidate.BlendCandidate;
import org.junit.jupiter.api.Test;

class BlendWeightsTest {
  @Test
  void anOptionalCandidateLosesItsWeightWhereItDepartsMoreThanWhenTested() {
    CandidateSample sample = new CandidateSample();
    int tv = BlendCandidate.TV.index();
    sample.shares[0] = 1;
    sample.estimates[tv] = 1;
    BlendWeights blend = BlendWeights.only(BlendCandidate.TV).validatedOn(List.of(sample));
    double[] weights = new double[BlendWeights.CANDIDATES];
    blend.at(sample, weights);
    assertEquals(1, weights[tv]);
    sample.estimates[tv] = 10;
    blend.at(sample, weights);
    assertEquals(0.1, sample.blend(weights), 1e-9);
  }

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
