package lacuna.solver.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.solver.candidate.BlendCandidate;
import org.junit.jupiter.api.Test;

class CalmTileCutTest {
  /**
   * Returns samples of rising roughness. From some roughness on, the quick fills err twice as much
   * as the others.
   */
  private static List<CandidateSample> samples(double firstRough) {
    List<CandidateSample> samples = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      CandidateSample sample = new CandidateSample();
      sample.roughness = i;
      sample.weight = 1;
      sample.shares[0] = 1;
      Arrays.fill(sample.estimates, 1);
      sample.estimates[BlendCandidate.HARMONIC.index()] = i < firstRough ? 1 : 2;
      sample.estimates[BlendCandidate.BIHARMONIC.index()] = 3;
      samples.add(sample);
    }
    return samples;
  }

  @Test
  void theCutLiesWhereTheQuickFillBeginsToCost() {
    CalmTileCut cut = CalmTileCut.of(samples(600), BlendWeights.DEFAULT, 2_000_000);
    assertEquals(1, cut.harmonicShare);
    // Each of ten samples adds 3 to a total of 1000, which uses up the allowance of 3%.
    assertEquals(609, cut.roughness, 1);
  }

  @Test
  void nothingIsSparedInDenseTextureOrWhereThereIsLittleToFill() {
    assertEquals(0, CalmTileCut.of(samples(0), BlendWeights.DEFAULT, 2_000_000).roughness);
    assertEquals(0, CalmTileCut.of(samples(600), BlendWeights.DEFAULT, 10_000).roughness);
  }
}
