package lacuna.solver.auto;

import java.util.Set;
import lacuna.core.RunContext;
import lacuna.solver.adaptive.CandidateEstimates;
import lacuna.solver.adaptive.CandidateEstimator;

/** Makes some candidates, and collects their {@link CandidateSample} sample by sample. */
final class CandidateSampler {
  /** Each candidate's usual share of the time, for the progress bar. */
  private static final double[] COST = {1, 2, 4, 30, 30, 30};

  private final CandidateEstimates candidates;
  private final double[][][] estimates = new double[BlendWeights.CANDIDATES][][];
  private final double[][] variances;

  /** Makes the wanted candidates. Each of the others reads as the one before it. */
  CandidateSampler(CandidateEstimates candidates, Set<CandidateEstimator> wanted, RunContext run) {
    this.candidates = candidates;
    double total = wanted.stream().mapToDouble(each -> COST[each.index()]).sum();
    double done = 0;
    CandidateEstimator made = CandidateEstimator.HARMONIC;
    for (CandidateEstimator each : CandidateEstimator.values()) {
      double next = done + (wanted.contains(each) ? COST[each.index()] / total : 0);
      made = wanted.contains(each) ? each : made;
      estimates[each.index()] = candidates.get(made, run.part(done, Math.min(1, next)));
      done = next;
    }
    variances = candidates.variances(run.part(1, 1));
  }

  void ask(int channel, int slot, CandidateSample opinions) {
    float width = candidates.widths()[slot];
    opinions.width = width;
    HoleWidthBands.share(width, candidates.remoteness(width), opinions.shares);
    opinions.variance = variances[channel][slot];
    for (int j = 0; j < estimates.length; j++) {
      opinions.estimates[j] = estimates[j][channel][slot];
    }
  }
}
