package lacuna.detect.spots;

import java.util.ArrayList;
import java.util.List;

/**
 * The light that reaches a sensor from a random specimen, in a few frames: extended structures and
 * point sources, blurred by optics. In diffraction there are no optics, and spots can be sharper.
 */
final class SimulatedSpecimen {
  final boolean diffraction;
  private final SimulatedRandom random;
  private final int side;
  private final double sigmaX;
  private final double sigmaY;
  private final SquareImage extended;

  /** Each point's x, y, flux and relative width. */
  private final List<double[]> points = new ArrayList<>();

  /** The share of a point's light in a halo, and the tilt of its streak, as in a Bragg spot. */
  private final double halo;

  private final double[] streak = new double[2];

  // From frame to frame: the drift, the share of the scene that is new, and how points move and
  // blink.
  private final double[] drift;
  private final double renewal;
  private final double jitter;
  private final double blinking;

  SimulatedSpecimen(SimulatedRandom random, int side) {
    this.random = random;
    this.side = side;
    diffraction = random.chance(0.11);
    double sigma =
        diffraction
            ? random.logUniform(0.23, 0.8)
            : random.chance(0.09) ? random.uniform(0.4, 0.6) : random.logUniform(0.6, 2.2);
    sigmaX = sigma * (random.chance(diffraction ? 0.7 : 0.2) ? random.uniform(1, 1.8) : 1);
    sigmaY = sigma;
    halo = random.chance(0.4) ? random.uniform(0, 0.5) : 0;
    if (random.chance(diffraction ? 0.4 : 0.05)) {
      streak[0] = random.normal() * 0.6;
      streak[1] = random.normal() * 0.6;
    }
    extended = diffraction ? diffractionPattern() : structures();
    double speed = random.chance(0.3) ? 0 : random.logUniform(0.05, 5);
    drift = new double[] {speed * random.normal(), speed * random.normal()};
    renewal = random.chance(0.5) ? 0 : random.chance(0.25) ? 1 : random.logUniform(0.02, 1);
    jitter = random.chance(0.5) ? 0 : random.logUniform(0.1, 10);
    blinking = random.chance(diffraction ? 0.1 : 0.4) ? 0 : random.logUniform(0.1, 4);
  }

  private SquareImage diffractionPattern() {
    SquareImage pattern = texture(2).map(value -> 0.001 * (1 + 0.3 * value));
    if (random.chance(0.45)) {
      addPoints(random.logUniform(0.01, 3), random.logUniform(2e-4, 5e-3) + 6.0 / (side * side));
      return pattern;
    }
    addPoints(random.logUniform(0.005, 0.1), random.chance(0.2) ? 6e-4 : 0);
    return pattern.plus(
        random.logUniform(0.01, 3), (random.chance(0.5) ? rings() : grainyRings()).stretched());
  }

  private SquareImage structures() {
    SquareImage sum = new SquareImage(side);
    // A dark frame, a flat field or an empty well shows nothing.
    if (random.chance(0.1)) {
      return sum;
    }
    boolean pointsOnly = random.chance(0.1);
    for (int layer = pointsOnly ? 0 : 1 + random.below(3); layer > 0; layer--) {
      double weight = random.logUniform(0.05, 1) * (layer > 1 && random.chance(0.2) ? -1 : 1);
      sum = sum.plus(weight, layer().stretched());
    }
    if (pointsOnly || random.chance(0.4)) {
      addPoints(
          random.logUniform(0.05, pointsOnly ? 30 : 5),
          random.logUniform(pointsOnly ? 2e-4 : 5e-5, 0.03));
    }
    return sum.stretched();
  }

  private SquareImage layer() {
    double power = random.logUniform(1, 4);
    return switch (random.choice(30, 20, 16, 12, 5, 4, 6)) {
      case 0 -> optics(texture(random.uniform(-0.2, 1.5)).map(value -> Math.pow(value, power)));
      case 1 -> optics(cells());
      case 2 -> fibres(false);
      case 3 -> optics(phases());
      case 4 -> lattice();
      case 5 -> optics(rings());
      default -> fibres(true);
    };
  }

  private SquareImage optics(SquareImage image) {
    return image.blurred(sigmaX, sigmaY);
  }

  /** Returns noise from 0 to 1 whose amplitude grows with a power of the wavelength. */
  private SquareImage texture(double slope) {
    SquareImage sum = new SquareImage(4);
    for (int halvings = 5; halvings >= 0; halvings--) {
      SquareImage coarse = sum;
      double amplitude = Math.pow(2, slope * halvings);
      sum =
          SquareImage.of(
                  (side + (1 << halvings) - 1) >> halvings,
                  (x, y) -> coarse.at(x / 2, y / 2) + amplitude * random.normal())
              .blurred(0.4 + 0.4 * Math.abs(slope), 0.4 + 0.4 * Math.abs(slope));
    }
    return sum.stretched();
  }

  /**
   * Returns two materials with sharp borders, which may glow, as in an SEM or in phase contrast.
   */
  private SquareImage phases() {
    SquareImage field = texture(random.uniform(0.5, 2));
    double level = field.quantile(random.uniform(0.05, 0.95));
    double softness = random.logUniform(0.002, 0.03);
    double glow = random.chance(0.5) ? random.uniform(-1.5, 2) : 0;
    return field.map(
        value -> {
          double share = Math.max(0, Math.min(1, (value - level) / softness / 2 + 0.5));
          return share + 4 * glow * share * (1 - share);
        });
  }

  private SquareImage cells() {
    SquareImage image = new SquareImage(side);
    double size = random.logUniform(1, 30);
    double wall = random.chance(0.3) ? random.uniform(0.7, 2.5) : 1e9;
    for (double k = random.logUniform(0.01, 0.5) * side * side / (size * size + 8); k > 0; k--) {
      double u = random.uniform(0, side);
      double v = random.uniform(0, side);
      double radius = size * random.uniform(0.4, 1.3);
      double stretch = random.logNormal(0.25);
      double level = random.uniform(0.1, 1);
      int reach = (int) (radius * Math.max(stretch, 1 / stretch) + 2);
      for (int y = (int) v - reach; y <= v + reach; y++) {
        for (int x = (int) u - reach; x <= u + reach; x++) {
          double across = (x - u) * stretch;
          double down = (y - v) / stretch;
          double depth = radius - Math.sqrt(across * across + down * down);
          image.add(x, y, level * Math.max(0, Math.min(1, Math.min(depth, wall + 1 - depth))));
        }
      }
    }
    return image;
  }

  /** Returns winding, beaded fibres, or straight lines along an axis, as in a spectrum. */
  private SquareImage fibres(boolean straight) {
    SquareImage image = new SquareImage(side);
    double bending = straight ? 0 : random.logUniform(0.003, 0.15);
    double beading = straight ? 0 : random.logUniform(0.02, 1);
    double axis = random.below(2) * Math.PI / 2 + random.normal() * random.logUniform(1e-3, 0.1);
    double typical = straight ? 2 * side : random.logUniform(8, 200);
    double sharpest = 0.5;
    for (double k = random.logUniform(1, 25); k > 0; k--) {
      double angle = straight ? axis : random.uniform(0, 7);
      double x = random.uniform(0, side) - typical / 2 * Math.cos(angle);
      double y = random.uniform(0, side) - typical / 2 * Math.sin(angle);
      double level = random.logNormal(0.6);
      for (double length = typical * random.uniform(0.6, 1.4); length > 0; length -= 0.8) {
        angle += bending * random.normal();
        x += 0.8 * Math.cos(angle);
        y += 0.8 * Math.sin(angle);
        if (x > -3 && y > -3 && x < side + 3 && y < side + 3) {
          image.addSpot(x, y, level * random.logNormal(beading), sharpest, sharpest);
        }
      }
    }
    return image.blurred(
        Math.sqrt(Math.max(0, sigmaX * sigmaX - sharpest * sharpest)),
        Math.sqrt(Math.max(0, sigmaY * sigmaY - sharpest * sharpest)));
  }

  private SquareImage lattice() {
    SquareImage image = new SquareImage(side);
    double period = random.logUniform(4, 25);
    double first = random.uniform(0, 3);
    double second = first + random.uniform(1, 1.6);
    double disorder = random.logUniform(0.01, 0.5);
    int count = (int) (2 * side / period);
    for (int i = -count; i <= count; i++) {
      for (int j = -count; j <= count; j++) {
        double x = period * (i * Math.cos(first) + j * Math.cos(second));
        double y = period * (i * Math.sin(first) + j * Math.sin(second));
        if (x > -3 && y > -3 && x < side + 3 && y < side + 3) {
          image.addSpot(x, y, random.logNormal(disorder), sigmaX, sigmaY);
        }
      }
    }
    return image;
  }

  /** Returns powder rings, which are grainy if few crystals lie in the beam. */
  private SquareImage rings() {
    SquareImage image = new SquareImage(side);
    double u = random.uniform(-3, 4) * side * (random.chance(0.2) ? 0.2 : 1);
    double v = random.uniform(-3, 4) * side * (random.chance(0.2) ? 0.2 : 1);
    double width = random.logUniform(0.15, 2);
    double graininess = random.uniform(0.2, 1.8);
    double spacing = random.logUniform(0.15, 2.5);
    double sigma = Math.min(sigmaY, 0.6);
    for (int ring = 1 + random.below(6); ring > 0; ring--) {
      double radius = 5 + Math.hypot(random.uniform(0, side) - u, random.uniform(0, side) - v);
      double level = random.logNormal(1);
      for (double angle = 0;
          angle < 2 * Math.PI;
          angle += random.uniform(0, 2) * spacing / radius) {
        double own = radius + width * random.normal();
        double x = u + own * Math.cos(angle);
        double y = v + own * Math.sin(angle);
        if (x > -3 && y > -3 && x < side + 3 && y < side + 3) {
          image.addSpot(x, y, level * random.logNormal(graininess), sigma, sigma);
        } else {
          angle += Math.max(Math.max(-x, x - side), Math.max(-y, y - side)) / radius / 2;
        }
      }
    }
    return image;
  }

  /** Returns rings whose grains are smaller than a pixel. */
  private SquareImage grainyRings() {
    double reach = random.logUniform(0.5, 8) * side;
    double u = random.normal() * reach;
    double v = random.normal() * reach;
    double width = random.logUniform(0.3, 2);
    double graininess = random.uniform(0.2, 1.5);
    double spacing = random.logUniform(15, 150);
    double[] levels = {1, random.logNormal(0.8), random.logNormal(0.8)};
    return SquareImage.of(
        side,
        (x, y) -> {
          double radius = Math.sqrt((x - u) * (x - u) + (y - v) * (y - v)) / spacing;
          double offset = (radius - Math.rint(radius)) * spacing / width;
          return Math.abs(offset) > 5
              ? 0
              : levels[(int) Math.rint(radius) % 3]
                  * Math.exp(graininess * random.normal() - offset * offset / 2);
        });
  }

  /** Adds points whose brightest have about some height, at a density for each pixel. */
  private void addPoints(double height, double density) {
    double spread = random.uniform(0.1, 1.8);
    // Fluxes follow a log-normal law, or spread evenly over the magnitudes.
    boolean even = random.chance(0.3);
    double sizes = random.chance(0.5) ? 0 : random.uniform(0, 0.5);
    double flux = height * 2 * Math.PI * (sigmaX * sigmaY + 0.08) * Math.exp(-2 * spread);
    double count = Math.min(density * side * side, 1500 / (sigmaX * sigmaY + 0.5));
    for (; count > 0; count--) {
      double size = Math.exp(sizes * Math.abs(random.normal()));
      points.add(
          new double[] {
            random.uniform(0, side),
            random.uniform(0, side),
            flux
                * size
                * size
                * (even ? Math.exp(spread * random.uniform(-2, 2)) : random.logNormal(spread)),
            size
          });
    }
  }

  /** Returns the light in a frame. Frame 0 is the one that is searched. */
  SquareImage frame(int time) {
    double dx = time * drift[0];
    double dy = time * drift[1];
    double fresh = Math.min(1, renewal * Math.abs(time));
    SquareImage light =
        time == 0
            ? extended.plus(0, extended)
            : SquareImage.of(
                side,
                (x, y) ->
                    (1 - fresh) * extended.interpolated(x - dx, y - dy)
                        + fresh
                            * extended.at(
                                time == 1 ? y : side - 1 - y, time < 0 ? x : side - 1 - x));
    for (double[] point : points) {
      double x = point[0] + (time == 0 ? 0 : dx + jitter * random.normal());
      double y = point[1] + (time == 0 ? 0 : dy + jitter * random.normal());
      double flux =
          point[2] * (time == 0 ? 1 : Math.min(3, random.logNormal(blinking) / (1 + blinking)));
      int parts = streak[0] == 0 ? 0 : 1;
      for (int k = -parts; k <= parts; k++) {
        light.addSpot(
            x + k * streak[0],
            y + k * streak[1],
            flux * (1 - halo) / (2 * parts + 1),
            sigmaX * point[3],
            sigmaY * point[3]);
      }
      if (halo > 0) {
        light.addSpot(x, y, flux * halo, Math.min(3, 2.5 * sigmaX), Math.min(3, 2.5 * sigmaY));
      }
    }
    return light;
  }
}
