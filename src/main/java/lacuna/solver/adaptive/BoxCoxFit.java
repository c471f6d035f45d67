package lacuna.solver.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import lacuna.solver.MaskedVolume;

/**
 * Chooses the {@link VarianceStabilizer} under which an image's second differences are most likely
 * (Box and Cox 1964).
 */
public final class BoxCoxFit {
  private static final int FEWEST_SAMPLES = 200;

  /** The spacing of the second differences: wide enough to see edges as well as noise. */
  private static final int LAG = 4;

  /** The gain in log likelihood per sample below which a transform harms as often as it helps. */
  private static final double EVIDENCE = 0.25;

  /** A logarithm is tried only if the range is so many times that of the darker three quarters. */
  private static final double HIGH_DYNAMIC_RANGE = 100;

  /** A transform is nearly linear over so many counts, or it would lose a share of the photons. */
  private static final double LINEAR_COUNTS = 16;

  private final double[] triples;
  private VarianceStabilizer best;
  private double toBeat;

  private BoxCoxFit(double[] triples, VarianceStabilizer plain) {
    this.triples = triples;
    best = plain;
    toBeat = likelihood(plain) + EVIDENCE;
  }

  public static VarianceStabilizer of(List<? extends MaskedVolume> volumes) {
    DoubleStream.Builder found = DoubleStream.builder();
    double quantum = 0;
    for (MaskedVolume volume : volumes) {
      for (int c = 0; c < volume.channels(); c++) {
        volume.forEachKnownRow(c, 3, line -> sample(line, found));
        quantum = Math.max(quantum, volume.photons(c).quantum);
      }
    }
    double[] triples = found.build().toArray();
    if (triples.length < 3 * FEWEST_SAMPLES) {
      return VarianceStabilizer.NONE;
    }
    double[] sorted = triples.clone();
    Arrays.sort(sorted);
    double low = sorted[sorted.length / 200];
    double high = sorted[sorted.length - 1 - sorted.length / 200];
    double linear = LINEAR_COUNTS * quantum;
    double width = Math.max(high - low, linear);
    if (!(width > 0)) {
      return VarianceStabilizer.NONE;
    }
    VarianceStabilizer plain = VarianceStabilizer.logarithmic(low - width, low + 2 * width, width);
    BoxCoxFit fit = new BoxCoxFit(triples, plain);
    for (double share : new double[] {0.3, 0.1, 0.02}) {
      fit.offer(plain.withRoot(low, 1 / Math.max(share * width, linear)));
      fit.offer(plain.withRoot(high, -1 / Math.max(share * width, linear)));
    }
    double background = Math.max(sorted[sorted.length * 3 / 4] - low, linear);
    if (background > 0 && width > HIGH_DYNAMIC_RANGE * background) {
      fit.toBeat += EVIDENCE;
      for (double knee = background; knee < width / 30; knee *= 4) {
        fit.offer(VarianceStabilizer.logarithmic(low - knee, low, knee));
      }
    }
    return fit.best;
  }

  private void offer(VarianceStabilizer stabilizer) {
    double likelihood = likelihood(stabilizer);
    if (likelihood > toBeat) {
      toBeat = likelihood;
      best = stabilizer;
    }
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
  private double likelihood(VarianceStabilizer scale) {
    double spread = 0;
    double jacobian = 0;
    for (int i = 0; i < triples.length; i += 3) {
      double middle = scale.apply(triples[i + 1]);
      spread += Math.abs(scale.apply(triples[i]) - 2 * middle + scale.apply(triples[i + 2]));
      jacobian -= StrictMath.log(scale.stretch(middle));
    }
    return 3 * jacobian / triples.length - StrictMath.log(spread);
  }
}
