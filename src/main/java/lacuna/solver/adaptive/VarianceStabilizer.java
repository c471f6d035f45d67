package lacuna.solver.adaptive;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import lacuna.solver.MaskedVolume;

/**
 * A variance-stabilising transform: a square root of the intensity, like Anscombe's (1948), for
 * images that vary more where they are far from their background, as fluorescence does. On it the
 * image is nearer to stationary, so bright objects keep their outlines and do not bleed into the
 * dark. It is linear on the background's other side.
 */
public final class VarianceStabilizer implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The image's own scale. */
  public static final VarianceStabilizer NONE = new VarianceStabilizer(0, 0);

  private static final int FEWEST_SAMPLES = 200;

  /** The spacing of the second differences: wide enough to see edges as well as noise. */
  private static final int LAG = 4;

  /** The gain in log likelihood per sample below which a transform harms as often as it helps. */
  private static final double EVIDENCE = 0.25;

  private final double floor;

  /** The reciprocal of the distance from the floor at which the slope has fallen to 1 / √2. */
  private final double bend;

  private VarianceStabilizer(double floor, double bend) {
    this.floor = floor;
    this.bend = bend;
  }

  /**
   * Returns the scale on which the second differences of some volumes are most likely (Box and Cox
   * 1964).
   */
  public static VarianceStabilizer fit(List<? extends MaskedVolume> volumes) {
    DoubleStream.Builder found = DoubleStream.builder();
    for (MaskedVolume volume : volumes) {
      for (int c = 0; c < volume.channels(); c++) {
        volume.forEachKnownRow(c, 3, line -> sample(line, found));
      }
    }
    double[] triples = found.build().toArray();
    if (triples.length < 3 * FEWEST_SAMPLES) {
      return NONE;
    }
    double[] sorted = triples.clone();
    Arrays.sort(sorted);
    double low = sorted[sorted.length / 200];
    double high = sorted[sorted.length - 1 - sorted.length / 200];
    VarianceStabilizer best = NONE;
    double most = NONE.likelihood(triples) + EVIDENCE;
    for (double knee : new double[] {0.3, 0.1, 0.02}) {
      double bend = high > low ? 1 / (knee * (high - low)) : 0;
      for (VarianceStabilizer stabilizer :
          new VarianceStabilizer[] {
            new VarianceStabilizer(low, bend), new VarianceStabilizer(high, -bend)
          }) {
        double likelihood = stabilizer.likelihood(triples);
        if (likelihood > most) {
          most = likelihood;
          best = stabilizer;
        }
      }
    }

    return best;
  }

  /** Collects evenly spaced triples of known pixels along a row. */
  private static void sample(double[] line, DoubleStream.Builder triples) {
    for (int x = LAG; x + LAG < line.length; x += 3) {
      if (!Double.isNaN(line[x - LAG] + line[x] + line[x + LAG])) {
        triples.add(line[x - LAG]).add(line[x]).add(line[x + LAG]);
      }
    }
  }

  /** Returns the log likelihood per sample, up to a constant. */
  private double likelihood(double[] triples) {
    double spread = 0;
    double jacobian = 0;
    for (int i = 0; i < triples.length; i += 3) {
      double middle = apply(triples[i + 1]);
      spread += Math.abs(apply(triples[i]) - 2 * middle + apply(triples[i + 2]));
      jacobian -= StrictMath.log(stretch(middle));
    }
    return 3 * jacobian / triples.length - StrictMath.log(spread);
  }

  public boolean isNone() {
    return bend == 0;
  }

  double apply(double value) {
    double x = (value - floor) * bend;
    return x > 0 ? floor + 2 * (Math.sqrt(1 + x) - 1) / bend : value;
  }

  double undo(double stabilized) {
    double y = (stabilized - floor) * bend;
    return y > 0 ? stabilized + 0.25 * y * (stabilized - floor) : stabilized;
  }

  /** Returns the slope of {@link #undo}. */
  double stretch(double stabilized) {
    return 1 + 0.5 * Math.max(0, (stabilized - floor) * bend);
  }

  /** Warps the first values of an array in place. */
  void apply(double[] values, int count) {
    for (int i = 0; bend != 0 && i < count; i++) {
      values[i] = apply(values[i]);
    }
  }
}
