package lacuna.solver.auto;

import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import lacuna.solver.PhotonStatistics;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.candidate.BlendCandidate;
import lacuna.solver.candidate.CandidateEstimates;

/**
 * Runs some of the candidate estimators, and then collects for any missing pixel their estimates
 * and the measures from which its error is predicted, as a {@link CandidateSample}.
 */
final class CandidateSampler {

  /** The counts over which a pixel ceases to be photon-limited. */
  private static final double FEW_COUNTS = 3;

  private static final double MANY_COUNTS = 10;

  /**
   * Dominance begins where the difference exceeds this share of the matches' standard deviation.
   */
  private static final double DOMINANCE_SPREAD = 0.45;

  private final CandidateEstimates candidates;
  private final double[][][] estimates = new double[BlendWeights.CANDIDATES][][];
  private final double[][] variances;
  private final PhotonStatistics[] photons;
  private final float[][] disagreements;
  private final NoiseCurve[] noise;
  private final float[] dominances;

  /** Makes the wanted candidates. Each of the others reads as the one before it. */
  CandidateSampler(CandidateEstimates candidates, Set<BlendCandidate> wanted, RunContext run) {
    this.candidates = candidates;
    double total = wanted.stream().mapToDouble(candidates::cost).sum() + Double.MIN_NORMAL;
    double done = 0;
    BlendCandidate made = BlendCandidate.HARMONIC;
    for (BlendCandidate each : BlendCandidate.values()) {
      double next = done + (wanted.contains(each) ? candidates.cost(each) / total : 0);
      made = wanted.contains(each) ? each : made;
      estimates[each.index()] = candidates.get(made, run.part(done, Math.min(1, next)));
      done = next;
    }
    variances = candidates.variances(run.part(1, 1));
    MissingPixels gaps = candidates.gaps();
    photons = new PhotonStatistics[gaps.channels()];
    Arrays.setAll(photons, gaps.volume::photons);
    noise = new NoiseCurve[gaps.channels()];
    Arrays.setAll(noise, c -> new NoiseCurve(Collections.singletonList(gaps.volume), c));
    disagreements = new float[gaps.channels()][gaps.count()];
    CandidateSample sample = new CandidateSample();
    for (int c = 0; c < disagreements.length; c++) {
      for (int slot = 0; slot < gaps.count(); slot++) {
        readEstimates(c, slot, sample);
        disagreements[c][slot] = (float) Math.sqrt(sample.spread());
      }
    }
    gaps.smooth(disagreements, 4, run.pool());
    dominances = measureDominance(run.pool());
  }

  /**
   * Where the long-range estimate differs from the local one by much more than its matches differ
   * among themselves, as on a lattice, the local one is wrong. No trial is needed to see that.
   */
  private float[] measureDominance(WorkerPool pool) {
    MissingPixels gaps = candidates.gaps();
    if (!candidates.hasDistantMatches()) {
      return new float[gaps.count()];
    }
    double[][] distant = estimates[BlendCandidate.LONG_RANGE.index()];
    double[][] local = estimates[BlendCandidate.MIXTURE.index()];
    float[][] sizes = new float[2][gaps.count()];
    for (int slot = 0; slot < gaps.count(); slot++) {
      for (int c = 0; c < local.length; c++) {
        sizes[0][slot] += (float) Math.sqrt(candidates.matchVariance(c, slot));
        sizes[1][slot] += (float) Math.abs(distant[c][slot] - local[c][slot]);
      }
    }
    gaps.smooth(sizes, 4, pool);
    for (int slot = 0; slot < gaps.count(); slot++) {
      double ratio = DOMINANCE_SPREAD * sizes[0][slot] / sizes[1][slot];
      sizes[0][slot] = ratio < 1 ? (float) (candidates.coverage(slot) * (1 - ratio * ratio)) : 0;
    }
    return sizes[0];
  }

  void read(int channel, int slot, CandidateSample sample) {
    float width = candidates.widths()[slot];
    sample.width = width;
    HoleWidthBands.share(width, candidates.remoteness(width), sample.shares);
    sample.variance = variances[channel][slot];
    sample.dominance = dominances[slot];
    sample.coverage = candidates.coverage(slot);
    sample.matchVariance = candidates.matchVariance(channel, slot);
    readEstimates(channel, slot, sample);
    keepBackgroundCalm(channel, sample);
    double level = sample.estimates[BlendCandidate.KRIGING.index()];
    PhotonStatistics counts = photons[channel];
    sample.photonLimited =
        counts.isPhotonLimited()
            ? Math.max(
                0, Math.min(1, (MANY_COUNTS - counts.counts(level)) / (MANY_COUNTS - FEW_COUNTS)))
            : 0;
    sample.disagreement = (double) disagreements[channel][slot] * disagreements[channel][slot];
    sample.noise =
        Math.max(
            noise[channel].at(level),
            sample.photonLimited * counts.quantum * (level - counts.floor));
  }

  /** Returns the variance of the noise at an intensity. */
  double noise(int channel, double level) {
    return noise[channel].at(level);
  }

  /**
   * Beside a peak that dwarfs the background, even a slight ringing digs a dark ghost, and a slight
   * leak lays a haze. So in such an image no estimate may lie below both the background and the
   * harmonic one, by more than the noise. Nor may it rise much further above the background than
   * the patch mixture's, which alone knows how peaks end.
   */
  void keepBackgroundCalm(int channel, CandidateSample sample) {
    double background = noise[channel].median();
    if (candidates.gaps().stabilizer.hasHighDynamicRange() && !Double.isNaN(background)) {
      double deviation = Math.sqrt(noise[channel].at(background));
      double lowest =
          Math.min(background, sample.estimates[BlendCandidate.HARMONIC.index()]) - deviation;
      double patches = sample.estimates[BlendCandidate.MIXTURE.index()];
      double highest = patches + deviation + Math.max(0, patches - background);
      for (int j = 0; j < sample.estimates.length; j++) {
        sample.estimates[j] = Math.max(lowest, Math.min(highest, sample.estimates[j]));
      }
    }
  }

  /**
   * Returns the variance that censoring adds to some of a channel's pixels. If most of them lie
   * among the brightest 1%, they were masked for being bright, as saturated peaks are. Their rims
   * then do not show how high they were, and the known pixels' upper tail stands in. Otherwise it
   * is 0.
   */
  double censoring(int channel, int[] slots) {
    double[] levels = estimates[BlendCandidate.HARMONIC.index()][channel];
    double brightest = noise[channel].brightest;
    long bright = Arrays.stream(slots).filter(slot -> levels[slot] > brightest).count();
    return 2 * bright > slots.length ? Math.pow(noise[channel].upperTail, 2) : 0;
  }

  void readEstimates(int channel, int slot, CandidateSample sample) {
    for (int j = 0; j < estimates.length; j++) {
      sample.estimates[j] = estimates[j][channel][slot];
    }
  }
}
