package lacuna.detect.spots;

import java.util.Map;
import java.util.TreeMap;

/** Draws the defects of one sensor, which have its own crosstalk and diffusion of charge. */
final class SimulatedDefect {
  private static final int HOT = 0;
  private static final int DEAD = 1;
  private static final int CLUSTER = 2;
  private static final int HIT = 3;
  private static final int TRACK = 4;
  private static final int TAILED = 5;
  private static final int STROKE = 6;
  static final int KINDS = 7;

  /** How common each kind is. */
  static final double[] FREQUENCIES = {3.5, 0.7, 1, 4, 2.5, 0.3, 0.7};

  private static final int REACH = 40;

  private final SimulatedRandom random;
  private final double crosstalk;
  private final double scatter;
  private final double diffusion;
  private final double longest;
  private final double clumping;

  /** The share of the hits that are flashes in a scintillator, which leave no track. */
  private final double glowing;

  /** The charge in each pixel, by its index in a square of 256 around the defect. */
  private final Map<Integer, Double> charge = new TreeMap<>();

  SimulatedDefect(SimulatedRandom random) {
    this.random = random;
    crosstalk = random.chance(0.5) ? 0 : random.logUniform(0.005, 0.13);
    scatter = random.chance(0.35) ? 0 : random.uniform(0.1, 1);
    diffusion = random.chance(0.2) ? 0 : random.uniform(0.15, 0.55);
    longest = random.logUniform(4, 100);
    clumping = random.uniform(0.1, 1);
    glowing = random.chance(0.5) ? 0 : random.uniform(0, 1);
  }

  /** Returns whether a kind can be in the same place in every plane. */
  static boolean isFixed(int kind) {
    return kind <= CLUSTER;
  }

  /** Adds one defect, with a peak of some height, to some planes. */
  void draw(int kind, int x, int y, double height, SquareImage[] planes) {
    charge.clear();
    switch (kind) {
      case HOT -> {
        double corners = scatter == 0 ? 0 : 0.3;
        for (int k = 0; k < 9; k++) {
          double leak = crosstalk * random.logNormal(scatter) * (k % 2 == 1 ? 1 : corners);
          deposit(k % 3 - 1, k / 3 - 1, k == 4 ? 1 : Math.min(0.4, leak));
        }
      }
      case DEAD, CLUSTER -> cluster(kind == DEAD && random.chance(0.8) ? 1 : 2 + random.below(2));
      case HIT -> {
        if (random.chance(glowing)) {
          flash();
        } else {
          track(random.uniform(0, 3.5), 3 + random.below(30));
        }
      }
      case STROKE -> stroke();
      case TAILED -> {
        cluster(2);
        double decay = random.logUniform(2, 15);
        double start = random.logUniform(0.02, 0.4);
        for (int k = 1; k < REACH; k++) {
          deposit(k, 0, start * Math.exp(-k / decay));
        }
      }
      default -> {
        double length =
            random.chance(0.5) ? random.logUniform(3, longest) : random.uniform(3, longest);
        track(length, (int) (length * random.uniform(2, 8)));
      }
    }
    double peak = charge.values().stream().reduce(1e-9, Math::max) * (kind == DEAD ? -1 : 1);
    for (SquareImage plane : planes) {
      charge.forEach(
          (at, value) -> plane.add(x + at % 256 - 128, y + at / 256 - 128, height * value / peak));
    }
  }

  private void deposit(int x, int y, double amount) {
    charge.merge((y + 128) * 256 + x + 128, amount, Double::sum);
  }

  /** Deposits a smooth spot, whose widths differ from one hit to the next. */
  private void flash() {
    double u = random.uniform(-0.5, 0.5);
    double v = random.uniform(-0.5, 0.5);
    double across = random.uniform(0.25, 0.5);
    double down = random.uniform(0.3, 0.75);
    boolean turned = random.chance(0.5);
    for (int k = 0; k < 49; k++) {
      int x = k % 7 - 3;
      int y = k / 7 - 3;
      double distance = Math.pow((x - u) / across, 2) + Math.pow((y - v) / down, 2);
      deposit(turned ? y : x, turned ? x : y, Math.exp(-distance / 2));
    }
  }

  /**
   * Deposits the even track of a fast particle, which each row or column shares between two pixels.
   */
  private void stroke() {
    double slope = random.uniform(-1, 1);
    boolean steep = random.chance(0.5);
    double across = random.uniform(0, 1);
    for (int k = (int) random.uniform(3, longest) / 2, end = -k; k >= end; k--) {
      int cell = (int) Math.floor(across + slope * k);
      double share = across + slope * k - cell;
      for (int side = 0; side < 2; side++) {
        double amount = (side == 0 ? 1 - share : share) * random.logNormal(clumping / 3);
        deposit(steep ? cell + side : k, steep ? k : cell + side, amount);
      }
    }
  }

  private void cluster(int side) {
    double share = random.chance(0.4) ? 1 : random.uniform(0.3, 1);
    double unevenness = random.chance(0.4) ? 0 : random.uniform(0, 3);
    for (int k = 0; k < side * side; k++) {
      if (k == 0 || random.chance(share)) {
        deposit(k % side, k / side, Math.pow(random.uniform(0.2, 1), unevenness));
      }
    }
  }

  /** Deposits clumps of charge along a path, which is straight or, for an electron, winding. */
  private void track(double length, int clumps) {
    double angle = random.chance(0.1) ? random.below(2) * Math.PI / 2 : random.uniform(0, 7);
    double bending = random.chance(0.7) ? 0 : random.uniform(0, 0.5) * Math.sqrt(length / clumps);
    double x = random.uniform(-0.5, 0.5) - length / 2 * Math.cos(angle);
    double y = random.uniform(-0.5, 0.5) - length / 2 * Math.sin(angle);
    if (diffusion == 0 && length > 3) {
      // Without diffusion, charge stays in the one pixel of each row or column that is hit most.
      double step = 1 / Math.max(Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle)));
      for (double t = 0; t < length; t += step) {
        deposit(
            (int) Math.rint(x + t * Math.cos(angle)),
            (int) Math.rint(y + t * Math.sin(angle)),
            random.logNormal(clumping / 2));
      }
      return;
    }
    for (int k = 0; k < clumps; k++) {
      angle += bending * random.normal();
      x += length / clumps * Math.cos(angle);
      y += length / clumps * Math.sin(angle);
      double amount = random.logNormal(clumping);
      for (int part = 0; part < 5; part++) {
        deposit(
            (int) Math.rint(x + diffusion * random.normal()),
            (int) Math.rint(y + diffusion * random.normal()),
            amount);
      }
    }
  }
}
