package lacuna.testing;

import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;

/** Generated films of a textured scene, whose motion is known. */
public final class Films {
  /** Dust on the sensor: the same in every frame. */
  public static final ImageWithTruth.Region DUST =
      (x, y, t) -> Math.hypot(x % 40 - 22, y % 44 - 20) < 5;

  private Films() {}

  /** Returns a smooth random texture of about unit variance, which can be read between pixels. */
  public static ImageWithTruth.Field texture(
      long seed, DoubleBinaryOperator alongX, DoubleBinaryOperator alongY) {
    Random random = new Random(seed);
    double[][] waves =
        Stream.generate(
                () ->
                    new double[] {
                      0.4 * random.nextGaussian(),
                      0.4 * random.nextGaussian(),
                      7 * random.nextDouble()
                    })
            .limit(40)
            .toArray(double[][]::new);
    return (x, y, t) -> {
      double u = x - alongX.applyAsDouble(y, t);
      double v = y - alongY.applyAsDouble(x, t);
      double sum = 0;
      for (double[] wave : waves) {
        sum += Math.sin(wave[0] * u + wave[1] * v + wave[2]);
      }
      return sum / Math.sqrt(waves.length / 2.0);
    };
  }

  /** Returns a scene that drifts and shears, bleaches, and has noise of 0.05. */
  public static ImageWithTruth.Field flowing() {
    ImageWithTruth.Field scene = texture(1, (y, t) -> t * (2.3 + 0.02 * y), (x, t) -> -1.4 * t);
    Random random = new Random(2);
    return (x, y, t) -> (5 + scene.at(x, y, t)) * (1 - 0.02 * t) + 0.05 * random.nextGaussian();
  }
}
