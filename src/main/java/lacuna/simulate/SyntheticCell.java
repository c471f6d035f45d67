package lacuna.simulate;

import java.util.Arrays;
import java.util.Random;
import lacuna.core.CounterRandom;

/** One cultured cell of the sample, which paints each of its three stains on a canvas. */
final class SyntheticCell {
  private static final int DIRECTIONS = 256;

  private final long seed;
  private final double centreX;
  private final double centreY;
  private final double heading;
  private final double[] outline = new double[DIRECTIONS];
  private final double nucleusLength;
  private final double nucleusWidth;

  SyntheticCell(double x, double y, double radius, long seed) {
    this.seed = seed;
    centreX = x;
    centreY = y;
    Random random = new Random(seed);
    heading = random.nextDouble() * Math.PI;
    nucleusLength = radius * (0.3 + 0.08 * random.nextDouble());
    nucleusWidth = radius * (0.21 + 0.05 * random.nextDouble());
    // A cell is stretched between a few adhesions, and its edge sags from one to the next.
    int corners = 5 + random.nextInt(3);
    double[] angle = new double[corners + 1];
    double[] reach = new double[corners + 1];
    for (int k = 0; k < corners; k++) {
      angle[k] = k == 0 ? 0 : (k + 0.6 * (random.nextDouble() - 0.5)) * DIRECTIONS / corners;
      double turn = 2 * Math.PI * angle[k] / DIRECTIONS;
      reach[k] = radius * (1.05 + 0.35 * random.nextDouble() + 0.3 * Math.cos(2 * turn));
    }
    angle[corners] = DIRECTIONS;
    reach[corners] = reach[0];
    for (int i = 0, k = 0; i < DIRECTIONS; i++) {
      k += i >= angle[k + 1] ? 1 : 0;
      double t = (i - angle[k]) / (angle[k + 1] - angle[k]);
      outline[i] = (reach[k] + t * (reach[k + 1] - reach[k])) * (1 - 0.95 * t * (1 - t));
    }
  }

  /** Returns how far inside the cell's edge a point is, along the ray from its centre. */
  private double depth(double x, double y) {
    double dx = x - centreX;
    double dy = y - centreY;
    double at = (Math.atan2(dy, dx) - heading + 4 * Math.PI) * DIRECTIONS / (2 * Math.PI);
    double before = outline[(int) at % DIRECTIONS];
    double after = outline[((int) at + 1) % DIRECTIONS];
    return before + (at - (int) at) * (after - before) - Math.sqrt(dx * dx + dy * dy);
  }

  /** Returns the distance from the centre in units of the nucleus, which ends at 1. */
  private double nuclearRadius(double x, double y) {
    double along = (x - centreX) * Math.cos(heading) + (y - centreY) * Math.sin(heading);
    double across = (y - centreY) * Math.cos(heading) - (x - centreX) * Math.sin(heading);
    along /= nucleusLength;
    across /= nucleusWidth;
    return Math.sqrt(along * along + across * across);
  }

  /** Paints the cytoplasm, its bright edge and the stress fibres. */
  void paintActin(LightCanvas canvas, double gain) {
    double radius = Arrays.stream(outline).max().orElse(0) + 2;
    canvas.add(
        centreX,
        centreY,
        radius,
        (x, y) -> {
          double depth = depth(x, y);
          if (depth < -2) {
            return 0;
          }
          double edge = Math.exp(-Math.max(0, depth) / 2.5);
          double body = 0.1 + 0.1 * valueNoise(x, y, 11) + 0.05 * valueNoise(x, y, 3.5);
          return gain * smoothstep(depth / 2) * (body + 0.4 * edge * valueNoise(x, y, 23));
        });
    Random random = new Random(seed + 1);
    for (int fibre = 0; fibre < 30; fibre++) {
      double angle = heading + (fibre % 4 == 0 ? 0.9 : 0) + 0.16 * random.nextGaussian();
      double x = centreX + 1.5 * nucleusLength * random.nextGaussian();
      double y = centreY + 1.5 * nucleusLength * random.nextGaussian();
      double strength = gain * (0.1 + 0.6 * Math.pow(random.nextDouble(), 2));
      double length = radius * (0.3 + 0.6 * random.nextDouble());
      double bend = 0.0012 * random.nextGaussian();
      for (double s = -length; s < length; s += 0.5) {
        double px = x + s * Math.cos(angle + bend * s);
        double py = y + s * Math.sin(angle + bend * s);
        double taper = 1 - s * s / (length * length);
        canvas.spot(px, py, 0.5 * strength * taper * smoothstep(depth(px, py) / 4 - 1));
      }
    }
  }

  /** Paints short, winding mitochondria that crowd around the nucleus. */
  void paintMitochondria(LightCanvas canvas, double gain) {
    Random random = new Random(seed + 2);
    for (int mitochondrion = 0; mitochondrion < 90; mitochondrion++) {
      double angle = 2 * Math.PI * random.nextDouble();
      double distance = nucleusWidth * (1.1 + 1.3 * Math.abs(random.nextGaussian()));
      double x = centreX + distance * Math.cos(angle);
      double y = centreY + distance * Math.sin(angle);
      double strength = gain * (0.25 + 0.45 * random.nextDouble());
      angle += random.nextGaussian();
      for (int left = 4 + random.nextInt(30); left > 0; left--) {
        if (depth(x, y) > 5 && nuclearRadius(x, y) > 1.08) {
          canvas.spot(x, y, strength);
        }
        angle += 0.16 * random.nextGaussian();
        x += 0.5 * Math.cos(angle);
        y += 0.5 * Math.sin(angle);
      }
    }
  }

  /** Paints the nucleus, with mottled chromatin and dark nucleoli. */
  void paintNucleus(LightCanvas canvas, double gain) {
    double brightness = gain * (0.75 + 0.3 * CounterRandom.uniform(seed, 0));
    canvas.add(
        centreX,
        centreY,
        nucleusLength + 3,
        (x, y) -> {
          double inside = (1 - nuclearRadius(x, y)) * nucleusWidth;
          double chromatin = 0.55 + 0.25 * valueNoise(x, y, 2.5) + 0.2 * valueNoise(x, y, 5.5);
          double nucleoli =
              smoothstep((valueNoise(x + 999, y, 7) - 0.8) * 9) * smoothstep(inside / 3 - 1.5);
          return brightness * smoothstep(inside / 1.5) * chromatin * (1 - 0.55 * nucleoli);
        });
  }

  /** Rises smoothly from 0 at −1 to 1 at 1. */
  private static double smoothstep(double value) {
    double t = Math.max(0, Math.min(1, (value + 1) / 2));
    return t * t * (3 - 2 * t);
  }

  /** Returns value noise from 0 to 1 with features of a given size, on a rotated lattice. */
  private double valueNoise(double x, double y, double size) {
    double u = (0.8 * x + 0.6 * y) / size;
    double v = (0.8 * y - 0.6 * x) / size;
    double column = Math.floor(u);
    double row = Math.floor(v);
    long corner = (long) column + ((long) row << 24);
    double s = smoothstep(2 * (u - column) - 1);
    double t = smoothstep(2 * (v - row) - 1);
    return (1 - t) * interpolate(corner, s) + t * interpolate(corner + (1L << 24), s);
  }

  private double interpolate(long corner, double share) {
    return (1 - share) * CounterRandom.uniform(seed, corner)
        + share * CounterRandom.uniform(seed, corner + 1);
  }
}
