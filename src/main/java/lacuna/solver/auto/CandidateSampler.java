package lacuna.solver.auto;

import java.util.Set;
import lacuna.core.RunContext;
import lacuna.solver.candidate.BlendCandidate;
import lacuna.solver.candidate.CandidateEstimates;

/** Makes some candidates, and reads their estimates pixel by pixel. */
final class CandidateSampler {

  private final CandidateEstimates candidates;
  private final double[][][] estimates = new double[BlendWeights.CANDIDATES][][];
  private final double[][] variances;

  /** Makes the wanted candidates. Each of the others reads as the one before it. */
  CandidateSampler(CandidateEstimates candidates, Set<BlendCandidate> wanted, RunContext run) {
    this.candidates = candidates;
    double total = wanted.stream().mapToDouble(BlendCandidate::cost).sum();
    double done = 0;
    BlendCandidate made = BlendCandidate.HARMONIC;
    for (BlendCandidate each : BlendCandidate.values()) {
      double next = done + (wanted.contains(each) ? each.cost() / total : 0);
      made = wanted.contains(each) ? each : made;
      estimates[each.index()] = candidates.get(made, run.part(done, Math.min(1, next)));
      done = next;
    }
    variances = candidates.variances(run.part(1, 1));
  }

  void read(int channel, int slot, CandidateSample sample) {
    float width = candidates.widths()[slot];
    sample.width = width;
    HoleWidthBands.share(width, candidates.remoteness(width), sample.shares);
    sample.variance = variances[channel][slot];
    for (int j = 0; j < estimates.length; j++) {
      sample.estimates[j] = estimates[j][channel][slot];
    }
  }
}
