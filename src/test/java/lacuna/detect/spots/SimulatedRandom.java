package lacuna.detect.spots;

import java.util.Arrays;
import java.util.SplittableRandom;

/** The distributions from which the simulator draws. */
final class SimulatedRandom {
  private final SplittableRandom source;

  SimulatedRandom(long seed) {
    source = new SplittableRandom(seed);
  }

  boolean chance(double probability) {
    return source.nextDouble() < probability;
  }

  int below(int bound) {
    return source.nextInt(bound);
  }

  /** Returns an index with a probability in proportion to its weight. */
  int choice(double... weights) {
    double rest = uniform(0, Arrays.stream(weights).sum());
    int index = 0;
    while (index < weights.length - 1 && rest > weights[index]) {
      rest -= weights[index++];
    }
    return index;
  }

  double uniform(double low, double high) {
    return low + (high - low) * source.nextDouble();
  }

  double logUniform(double low, double high) {
    return low * Math.pow(high / low, source.nextDouble());
  }

  double normal() {
    return source.nextGaussian();
  }

  /** Returns a log-normal number whose median is 1. */
  double logNormal(double sigma) {
    return Math.exp(sigma * normal());
  }

  double poisson(double mean) {
    if (mean > 12) {
      double z = normal();
      return Math.max(0, Math.rint(mean + Math.sqrt(mean) * z + (z * z - 1) / 6));
    }
    int count = 0;
    for (double time = source.nextExponential(); time < mean; time += source.nextExponential()) {
      count++;
    }
    return count;
  }

  /** Returns a gamma variate of unit scale, in the approximation of Wilson and Hilferty (1931). */
  double gamma(double shape) {
    if (shape < 1) {
      return shape <= 0 ? 0 : gamma(shape + 1) * Math.pow(source.nextDouble(), 1 / shape);
    }
    double root = Math.max(0, 1 - 1 / (9 * shape) + normal() / (3 * Math.sqrt(shape)));
    return shape * root * root * root;
  }
}
