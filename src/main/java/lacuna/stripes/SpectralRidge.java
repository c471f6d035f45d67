package lacuna.stripes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoublePredicate;
import lacuna.core.ArrayShape;
import lacuna.core.Fft;

/**
 * How far a window's spectrum rises along each ray from its centre, above the rays beside it.
 * Straight parallel stripes of mixed widths make a thin ridge along a whole ray. A specimen's
 * lattice makes peaks instead, and its fibres make a broad fan.
 */
final class SpectralRidge {
  /** The side of the largest window. */
  static final int SIDE = 256;

  private static final int PEAKS = 3;
  private static final int RAYS_PER_DEGREE = 8;
  private static final int RAYS = 180 * RAYS_PER_DEGREE;

  /** A ray is compared with those from half of this to one and a half times this away. */
  private static final int FLANK = 6 * RAYS_PER_DEGREE;

  /** A ray is sampled between these radii, in modes: from 0.04 to 0.45 cycles a pixel. */
  private static final int INNER = 10;

  private static final int OUTER = 115;

  /** For each ray, the mean logarithm of its power, less that of its higher flank. */
  private final double[] heights = new double[RAYS];

  /** Measures the ridges of a window's {@link #detail}. */
  SpectralRidge(float[][] detail) {
    float[] power = power(detail);
    double[] rays = new double[RAYS];
    Arrays.setAll(rays, ray -> meanLogPower(power, Math.toRadians(degrees(ray))));
    double[] flanks = new double[RAYS];
    Arrays.setAll(flanks, ray -> meanAround(rays, ray, FLANK / 2));
    for (int ray = 0; ray < RAYS; ray++) {
      double flank = Math.max(flanks[wrap(ray - FLANK)], flanks[wrap(ray + FLANK)]);
      heights[ray] = meanAround(rays, ray, 1) - flank;
    }
  }

  /**
   * Returns a window's fine detail divided by its local contrast, so that all places count alike.
   */
  static float[][] detail(ShearedTile window) {
    float[][] smooth = FloatRows.smooth(FloatRows.copy(window.values), 1, 2);
    float[][] fine = FloatRows.combine(1, window.values, -1, smooth);
    float[][] power = FloatRows.smooth(FloatRows.product(fine, fine), 1, 1, 1, 2);
    float floor = 0.1f * FloatRows.median(power, window.known) + 1e-10f;
    for (int y = 0; y < fine.length; y++) {
      normalise(fine[y], window.known[y], power[y], floor);
    }
    return fine;
  }

  private static void normalise(float[] row, float[] known, float[] power, float floor) {
    for (int x = 0; x < row.length; x++) {
      row[x] *= known[x] / (float) Math.sqrt(power[x] + floor);
    }
  }

  /** Returns the power spectrum of a window with tapered edges. */
  private static float[] power(float[][] detail) {
    double[] real = new double[SIDE * SIDE];
    double[] imaginary = new double[real.length];
    double[] tapers = new double[detail[0].length];
    Arrays.setAll(tapers, x -> taper(x, tapers.length));
    for (int y = 0; y < detail.length; y++) {
      double taper = taper(y, detail.length);
      for (int x = 0; x < tapers.length; x++) {
        real[y * SIDE + x] = detail[y][x] * taper * tapers[x];
      }
    }
    new Fft(new ArrayShape(SIDE, SIDE)).transform(real, imaginary);
    float[] power = new float[real.length];
    for (int i = 0; i < power.length; i++) {
      power[i] = (float) (real[i] * real[i] + imaginary[i] * imaginary[i] + 1e-6);
    }
    return power;
  }

  private static double taper(int i, int length) {
    return Math.min(1, Math.min(i + 0.5, length - 0.5 - i) * 10 / length);
  }

  private static double meanLogPower(float[] power, double angle) {
    double stepX = StrictMath.cos(angle);
    double stepY = -StrictMath.sin(angle);
    double sum = 0;
    double product = 1;
    for (int radius = INNER; radius < OUTER; radius++) {
      product *= interpolate(power, SIDE + radius * stepX, SIDE + radius * stepY);
      // One logarithm serves as many factors as cannot overflow.
      if ((OUTER - radius) % 21 == 1) {
        sum += StrictMath.log(product);
        product = 1;
      }
    }
    return sum / (OUTER - INNER);
  }

  private static double interpolate(float[] power, double x, double y) {
    int left = (int) x % SIDE;
    int right = (left + 1) % SIDE;
    int upper = (int) y % SIDE * SIDE;
    int lower = ((int) y + 1) % SIDE * SIDE;
    double dx = x - (int) x;
    double above = power[upper + left] + dx * (power[upper + right] - power[upper + left]);
    double below = power[lower + left] + dx * (power[lower + right] - power[lower + left]);
    return above + (y - (int) y) * (below - above);
  }

  private static double meanAround(double[] rays, int ray, int reach) {
    double sum = 0;
    for (int n = -reach; n <= reach; n++) {
      sum += rays[wrap(ray + n)];
    }
    return sum / (2 * reach + 1);
  }

  private static int wrap(int ray) {
    return Math.floorMod(ray, RAYS);
  }

  private static double degrees(int ray) {
    return (double) ray / RAYS_PER_DEGREE;
  }

  double height(StripeDirection direction) {
    return heights[wrap((int) Math.round(direction.angle * RAYS_PER_DEGREE))];
  }

  /**
   * Returns the directions of the highest few ridges. The very highest may be a straight edge in
   * the specimen, or the border of a label.
   */
  List<StripeDirection> peaks() {
    List<StripeDirection> peaks = new ArrayList<>();
    while (peaks.size() < PEAKS) {
      peaks.add(
          highest(
              Collections.singletonList(this),
              ray -> peaks.stream().allMatch(peak -> peak.degreesTo(ray) > 6)));
    }
    return peaks;
  }

  /**
   * Returns the direction, of those allowed, in which some windows' ridges are highest together. An
   * axis is preferred to a direction beside it that is hardly better, since most stripes follow
   * one.
   */
  static StripeDirection highest(List<SpectralRidge> ridges, DoublePredicate allowed) {
    double[] total = new double[RAYS];
    ridges.forEach(ridge -> Arrays.setAll(total, ray -> total[ray] + ridge.heights[ray]));
    int best = 0;
    double highest = Double.NEGATIVE_INFINITY;
    for (int ray = 0; ray < RAYS; ray++) {
      if (meanAround(total, ray, 1) > highest && allowed.test(degrees(ray))) {
        best = ray;
        highest = meanAround(total, ray, 1);
      }
    }
    int axis = (best + RAYS / 4) / (RAYS / 2) * (RAYS / 2);
    boolean near = Math.abs(best - axis) <= RAYS_PER_DEGREE * 3 / 2;
    boolean asHigh = Math.abs(best - axis) <= 1 || total[wrap(axis)] > 0.9 * total[best];
    return new StripeDirection(degrees(near && asHigh ? axis : best));
  }
}
