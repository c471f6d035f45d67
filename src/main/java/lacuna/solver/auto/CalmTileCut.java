package lacuna.solver.auto;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Decides which tiles are so calm that a mixture of the harmonic and the biharmonic fill will do
 * there, and the slow estimators can be spared. Nearly all that those gain lies in the rough tiles.
 *
 * <p>A tile's roughness is the mean squared difference of those two fills. The held-out pixels are
 * ranked by it, and the cut is placed where the cheap fill has added a set share to their squared
 * error.
 */
final class CalmTileCut implements Serializable {
  /** The cut that spares nothing. */
  static final CalmTileCut NONE = new CalmTileCut(0, 0, 0);

  private static final long serialVersionUID = 1L;

  /**
   * The share that may be added to the squared error, which is 0.13 dB. It applies in full from
   * {@link #MUCH_DAMAGE} pixels on, and in proportion below that, where there is less time to save.
   */
  private static final double ALLOWANCE = 0.03;

  private static final double MUCH_DAMAGE = 1e6;

  /** With fewer pixels to fill, learning takes most of the time anyway. */
  private static final long LEAST_DAMAGE = 150_000;

  private static final int FEWEST_SAMPLES = 200;

  /** Tiles below this roughness are calm. */
  final double roughness;

  /** The weight of the harmonic fill in a calm tile. The biharmonic one has the rest. */
  final double harmonicShare;

  /** The squared error in a calm tile, over the sum of its roughness and the noise. */
  private final double errorFactor;

  private CalmTileCut(double roughness, double harmonicShare, double errorFactor) {
    this.roughness = roughness;
    this.harmonicShare = harmonicShare;
    this.errorFactor = errorFactor;
  }

  /** Fits the cut for a blend that will fill a given number of pixels. */
  static CalmTileCut of(List<CandidateSample> samples, BlendWeights blend, long damage) {
    // At a few counts the biharmonic fill, which is made on a curved scale, would lose photons.
    if (damage < LEAST_DAMAGE || samples.stream().anyMatch(sample -> sample.photonLimited > 0)) {
      return NONE;
    }
    List<CandidateSample> ranked = new ArrayList<>(samples);
    ranked.sort(Comparator.comparingDouble(sample -> sample.roughness));
    double share = harmonicShare(ranked.subList(0, ranked.size() / 2));
    double[] weights = new double[BlendWeights.CANDIDATES];
    double[] squares = new double[ranked.size()];
    double total = 0;
    for (int i = 0; i < squares.length; i++) {
      CandidateSample sample = ranked.get(i);
      blend.at(sample, weights);
      squares[i] = sample.weight * Math.pow(sample.blend(weights) - sample.truth, 2);
      total += squares[i];
    }
    double allowed = total * ALLOWANCE * Math.min(1, (double) damage / MUCH_DAMAGE);
    double added = 0;
    double observed = 0;
    double predicted = 0;
    int calm = 0;
    for (; calm < squares.length - 1 && Double.isFinite(ranked.get(calm).roughness); calm++) {
      CandidateSample sample = ranked.get(calm);
      double square = sample.weight * Math.pow(sample.cheap(share) - sample.truth, 2);
      added += square - squares[calm];
      if (added > allowed) {
        break;
      }
      observed += square;
      predicted += sample.weight * (sample.noise + sample.roughness);
    }
    return calm < FEWEST_SAMPLES || predicted == 0
        ? NONE
        : new CalmTileCut(ranked.get(calm - 1).roughness, share, observed / predicted);
  }

  /** Returns the least-squares weight of the harmonic fill, from 0 to 1. */
  private static double harmonicShare(List<CandidateSample> samples) {
    double product = 0;
    double square = 0;
    for (CandidateSample sample : samples) {
      double difference = sample.cheap(1) - sample.cheap(0);
      product += sample.weight * difference * (sample.truth - sample.cheap(0));
      square += sample.weight * difference * difference;
    }
    return square > 0 ? Math.max(0, Math.min(1, product / square)) : 0;
  }

  /** Returns the expected squared error of a pixel in a calm tile. */
  double variance(double noise, double tileRoughness) {
    return errorFactor * (noise + tileRoughness);
  }
}
