package lacuna.detect.scratches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import lacuna.core.OrderStatistics;
import lacuna.detect.PlaneOperations;

/** A gently curved ridge or valley, followed from a seed to both its ends. */
final class RidgeTrace {
  /** A line whose {@linkplain #edgeWidth edges} are wider than this is not followed. */
  private static final double SOFTEST_EDGE = 1.4;

  /** The half length of the segment on which a seed is measured. */
  private static final int SEED_LENGTH = 9;

  private static final int STEP = 3;
  private static final int LOOK_AHEAD = 15;

  /** The turn that is tried at each step, once and twice, in radians. */
  private static final double TURN = 0.025;

  /** A trace ends after the line has been missing for about this many pixels. */
  private static final int LONGEST_BREAK = 24;

  /** The cross profile is sampled every half pixel, so many times on each side. */
  private static final int SIDE = 16;

  /** The middle of the line, a pixel apart: x, y, and the cosine and sine of its direction. */
  final List<double[]> points = new ArrayList<>();

  /** The median height over the sides. */
  double height;

  /** The distance from the middle at which the line has faded. */
  double halfWidth;

  /** The distance over which an edge falls from three quarters of the height to one quarter. */
  double edgeWidth;

  /** The standard deviation of the same measure beside the line. */
  double texture;

  /** The share of the points at which the line shows. */
  double presence;

  /**
   * How far the median level beside the line departs from an even slope, as a share of the height.
   */
  double flanks;

  /** The mean change of curvature, in radians over ten pixels. */
  double wiggle;

  private final float[][] rows;
  private final int sign;
  private double gap;
  private double strength;

  /** A strong response of the ridge filter, from which a line is followed. */
  static final class Seed {
    final int x;
    final int y;
    final double response;
    final double angle;
    final int gap;

    /** Reads a filter whose rows begin at some row of the plane. */
    Seed(RidgeFilter filter, int firstRow, int x, int y) {
      this.x = x;
      this.y = firstRow + y;
      response = filter.response[y][x];
      angle = filter.angle(x, y);
      gap = filter.gap(x, y);
    }
  }

  RidgeTrace(float[][] rows, Seed seed) {
    this.rows = rows;
    sign = seed.response > 0 ? 1 : -1;
    gap = seed.gap;
    strength = Math.abs(seed.response);
    double[] start = bestSegment(seed.x, seed.y, seed.angle);
    double angle = start[2];
    for (int t = -SEED_LENGTH; t <= SEED_LENGTH; t++) {
      points.add(
          new double[] {
            start[0] + t * Math.cos(angle),
            start[1] + t * Math.sin(angle),
            Math.cos(angle),
            Math.sin(angle)
          });
    }
    // The filter only guesses the width and the height. The segment at the seed gives its own.
    measureProfile();
    if (height > 0.5 * strength && edgeWidth < SOFTEST_EDGE) {
      gap = Math.min(gap, Math.max(1.5, halfWidth + 0.2));
      strength = along(p -> response(p[0], p[1], p[2], p[3])).at(0.6);
      points.clear();
      follow(start[0], start[1], angle + Math.PI);
      Collections.reverse(points);
      points.replaceAll(p -> new double[] {p[0], p[1], -p[2], -p[3]});
      points.add(new double[] {start[0], start[1], Math.cos(angle), Math.sin(angle)});
      follow(start[0], start[1], angle);
      trim();
      measureProfile();
      measureCourse();
    }
  }

  /** Returns x, y and the angle of the straight segment near a seed that fits the line best. */
  private double[] bestSegment(int x, int y, double guess) {
    double best = Double.NEGATIVE_INFINITY;
    double[] segment = {x, y, guess};
    for (int k = 0; k < 35; k++) {
      int turn = k / 5 - 3;
      double angle = guess + 0.04 * turn;
      double u = x - 0.4 * (k % 5 - 2) * Math.sin(angle);
      double v = y + 0.4 * (k % 5 - 2) * Math.cos(angle);
      double score = ahead(u, v, angle, SEED_LENGTH) + ahead(u, v, angle + Math.PI, SEED_LENGTH);
      segment = score > best ? new double[] {u, v, angle} : segment;
      best = Math.max(best, score);
    }
    return segment;
  }

  /** Returns the value at a distance across the line, with the sign that makes it a ridge. */
  private double across(double x, double y, double cos, double sin, double distance) {
    return sign * PlaneOperations.sample(rows, x - distance * sin, y + distance * cos);
  }

  /** Returns how far the line lies above its sides, or above the one that is in view. */
  private double response(double x, double y, double cos, double sin) {
    double spread = 0.3 * (gap - 1);
    double middle =
        (across(x, y, cos, sin, -spread)
                + across(x, y, cos, sin, 0)
                + across(x, y, cos, sin, spread))
            / 3;
    double one = across(x, y, cos, sin, -gap - 0.3);
    double other = across(x, y, cos, sin, gap + 0.3);
    // A slope counts against a line, but less than an edge would let it.
    return Double.isNaN(one + other)
        ? middle - (Double.isNaN(one) ? other : one)
        : middle - (one + other) / 2 - 0.3 * Math.abs(one - other);
  }

  private double ahead(double x, double y, double angle, int length) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    double sum = 0;
    for (int t = 1; t <= length; t++) {
      double value = response(x + t * cos, y + t * sin, cos, sin) / strength;
      sum += Double.isNaN(value) ? 0.4 : Math.max(-0.3, Math.min(1.5, value));
    }
    return sum;
  }

  private void follow(double fromX, double fromY, double firstAngle) {
    double x = fromX;
    double y = fromY;
    double angle = firstAngle;
    double deficit = 0;
    double curvature = 0;
    int kept = points.size();
    int limit = kept + 2 * (rows.length + rows[0].length);
    while (deficit < 0.3 * LONGEST_BREAK
        && points.size() < limit
        && x > -1
        && y > -1
        && x < rows[0].length
        && y < rows.length) {
      double best = Double.NEGATIVE_INFINITY;
      double[] next = {x, y, angle};
      for (int k = 0; k < 15; k++) {
        int turn = k / 3 - 2;
        int slide = k % 3 - 1;
        double u = x - 0.3 * slide * Math.sin(angle);
        double v = y + 0.3 * slide * Math.cos(angle);
        double score =
            ahead(u, v, angle + turn * TURN, LOOK_AHEAD)
                - 0.2 * Math.pow(turn - curvature, 2)
                - 0.1 * Math.abs(slide);
        next = score > best ? new double[] {u, v, angle + turn * TURN} : next;
        best = Math.max(best, score);
      }
      curvature += ((next[2] - angle) / TURN - curvature) / 6;
      angle = next[2];
      double cos = Math.cos(angle);
      double sin = Math.sin(angle);
      for (int t = 1; t <= STEP; t++) {
        x = next[0] + t * cos;
        y = next[1] + t * sin;
        points.add(new double[] {x, y, cos, sin});
        double value = response(x, y, cos, sin) / strength;
        deficit =
            Math.max(
                0,
                deficit
                    - (Double.isNaN(value) ? -0.1 : Math.max(-0.2, Math.min(0.8, value)) - 0.35));
        kept = deficit == 0 ? points.size() : kept;
      }
    }
    // A line that comes this close to the border runs out of the image.
    kept = points.size() - kept <= 2 * STEP ? points.size() : kept;
    points.subList(kept, points.size()).clear();
  }

  private OrderStatistics along(ToDoubleFunction<double[]> measure) {
    return PlaneOperations.over(0, points.size(), i -> measure.applyAsDouble(points.get(i)));
  }

  private double across(double[] point, double distance) {
    return across(point[0], point[1], point[2], point[3], distance);
  }

  /** Measures the median profile across the line, folded at its middle. */
  private void measureProfile() {
    double base = gap + 1;
    double[] profile = new double[SIDE + 1];
    Arrays.setAll(
        profile,
        i ->
            along(
                    p ->
                        (across(p, i / 2.0)
                                + across(p, -i / 2.0)
                                - across(p, base)
                                - across(p, -base))
                            / 2)
                .median());
    height = Math.max(profile[0], profile[1]);
    edgeWidth = crossing(profile, 0.25 * height) - crossing(profile, 0.75 * height);
    halfWidth = crossing(profile, 0.25 * height) + 0.6 * edgeWidth;
  }

  private void measureCourse() {
    double base = gap + 1;
    OrderStatistics beside = new OrderStatistics();
    for (double[] p : points) {
      for (int side = -1; side <= 1; side += 2) {
        double middle = side * (2 * gap + 2);
        beside.add(
            Math.abs(across(p, middle) - (across(p, middle - gap) + across(p, middle + gap)) / 2));
      }
    }
    texture = beside.at(0.75) / 1.15;
    presence =
        points.stream().filter(p -> response(p[0], p[1], p[2], p[3]) > 0.3 * height).count()
            / (double) points.size();
    double far = base + 4;
    flanks =
        size(
            p ->
                across(p, base)
                    - across(p, -base)
                    - (across(p, far) - across(p, -far)) * base / far);
    for (int side : new int[] {-1, 1}) {
      flanks =
          Math.max(
              flanks,
              size(
                  p ->
                      across(p, side * (base + 2))
                          - (across(p, side * base) + across(p, side * far)) / 2));
    }
    wiggle =
        PlaneOperations.over(
                10, points.size() - 10, i -> Math.abs(turn(i - 10, i) - turn(i, i + 10)))
            .at(0.75);
  }

  /** Returns the size of the median of a measure, as a share of the height. */
  private double size(ToDoubleFunction<double[]> measure) {
    double median = along(measure).median();
    return Double.isNaN(median) ? 0 : Math.abs(median) / height;
  }

  /** Returns whether another line has the same sign, and about the same height and edges. */
  boolean resembles(RidgeTrace other) {
    return other != this
        && other.sign == sign
        && Math.abs(Math.log(other.height / height)) < 0.5
        && Math.abs(other.edgeWidth - edgeWidth) < 0.25
        && 3 * other.points.size() > points.size();
  }

  private double turn(int from, int to) {
    return points.get(from)[2] * points.get(to)[3] - points.get(from)[3] * points.get(to)[2];
  }

  /** Keeps the stretch in which the line has a good share of its full height. */
  private void trim() {
    double full = along(p -> response(p[0], p[1], p[2], p[3])).at(0.7);
    double sum = 0;
    double best = 0;
    int[] kept = {0, points.size()};
    for (int i = 0, start = 0; i < points.size(); i++) {
      double[] p = points.get(i);
      double share = response(p[0], p[1], p[2], p[3]) / full;
      sum += Double.isNaN(share) ? 0 : Math.max(0, Math.min(1, share)) - 0.25;
      if (sum < 0) {
        sum = 0;
        start = i + 1;
      } else if (sum >= best) {
        best = sum;
        kept = new int[] {start, i + 1};
      }
    }
    points.subList(kept[1], points.size()).clear();
    points.subList(0, kept[0]).clear();
  }

  private static double crossing(double[] profile, double level) {
    int i = 1;
    while (i < SIDE && profile[i] > level) {
      i++;
    }
    return (i - Math.max(0, Math.min(1, (level - profile[i]) / (profile[i - 1] - profile[i])))) / 2;
  }
}
