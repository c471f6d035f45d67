package lacuna.detect.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.OrderStatistics;
import lacuna.detect.PlaneOperations;

/** A round spot of about a bead's size, with its radial profile. */
final class BeadCandidate {
  /** The profile has this many samples for each bead radius. */
  static final int PER_RADIUS = 8;

  /** It reaches to 2.5 radii. */
  static final int SAMPLES = 21;

  private static final int RAYS = 16;

  /** The centre, in the pixels of the rows in which it was found. */
  double x;

  double y;

  /** The median over the rays at each distance, less the level far out. */
  final double[] profile = new double[SAMPLES];

  /** The middle less the surroundings. It is negative for a dark bead. */
  final double contrast;

  /** The contrast over the RMS by which the pixels depart from a round profile. */
  final double quality;

  /** Whether its edge lies at the bead's radius all round, but for a few rays. */
  final boolean round;

  /** Where beads that overlap this one would lie, as offsets from its centre. */
  final List<double[]> lobes = new ArrayList<>();

  BeadCandidate(float[][] rows, int column, int row, double radius, int sign) {
    x = column;
    y = row;
    for (double step = 0.5; step > 0.2; step /= 2) {
      centre(rows, radius, sign, step);
    }
    double[][] rays = new double[RAYS][SAMPLES];
    for (int k = 0; k < RAYS; k++) {
      double cos = Math.cos(2 * Math.PI * k / RAYS) * radius / PER_RADIUS;
      double sin = Math.sin(2 * Math.PI * k / RAYS) * radius / PER_RADIUS;
      Arrays.setAll(rays[k], i -> PlaneOperations.sample(rows, x + i * cos, y + i * sin));
    }
    Arrays.setAll(profile, i -> PlaneOperations.over(0, RAYS, k -> rays[k][i]).median());
    double outside = mean(profile, 11, 15);
    contrast = mean(profile, 1, 5) - outside;
    OrderStatistics misfits = new OrderStatistics();
    for (double[] ray : rays) {
      for (int i = 2; i < 14; i++) {
        misfits.add(Math.abs(ray[i] - profile[i]));
      }
    }
    quality = Math.abs(contrast) / Math.max(misfits.at(0.68), 0.05 * Math.abs(contrast));
    for (int k = 0; k < RAYS; k++) {
      int end = PER_RADIUS / 2;
      while (end < SAMPLES && (rays[k][end] - outside) / contrast > 0.55) {
        end++;
      }
      if (end > 1.3 * PER_RADIUS && end < SAMPLES) {
        double beyond = (end + 1 - PER_RADIUS) * radius / PER_RADIUS;
        lobes.add(
            new double[] {
              beyond * Math.cos(2 * Math.PI * k / RAYS), beyond * Math.sin(2 * Math.PI * k / RAYS)
            });
      }
    }
    int seen = 0;
    int hollow = 0;
    int open = 0;
    for (double[] ray : rays) {
      seen += Double.isNaN(ray[12]) ? 0 : 1;
      hollow += (mean(ray, 2, 7) - outside) / contrast < 0.4 ? 1 : 0;
      open += (mean(ray, 10, 14) - outside) / contrast > 0.6 ? 1 : 0;
    }
    // Beads that touch hide part of each other's edge.
    round =
        sign * contrast > 0
            && 3 * seen >= RAYS
            && hollow <= 2
            && 3 * open <= seen
            && (mean(profile, 5, 7) - outside) / contrast > 0.5
            && (mean(profile, 10, 12) - outside) / contrast < 0.3
            && (outside - mean(profile, 17, SAMPLES)) / contrast < 0.35;
    double far = mean(profile, 17, SAMPLES);
    Arrays.setAll(profile, i -> profile[i] - far);
  }

  private static double mean(double[] values, int from, int to) {
    return Arrays.stream(values, from, to).filter(Double::isFinite).average().orElse(Double.NaN);
  }

  /** Moves by a step to where the rim is most like the middle. */
  private void centre(float[][] rows, double radius, int sign, double step) {
    double best = Double.NEGATIVE_INFINITY;
    double startX = x;
    double startY = y;
    for (int k = 0; k < 9; k++) {
      double u = startX + (k % 3 - 1) * step;
      int down = k / 3 - 1;
      double v = startY + down * step;
      double sum = 0;
      for (int ray = 0; ray < RAYS; ray++) {
        double angle = 2 * Math.PI * ray / RAYS;
        sum +=
            sign
                * PlaneOperations.sample(
                    rows, u + 0.8 * radius * Math.cos(angle), v + 0.8 * radius * Math.sin(angle));
      }
      if (sum > best) {
        best = sum;
        x = u;
        y = v;
      }
    }
  }
}
