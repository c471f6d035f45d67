package lacuna.noise;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.DoubleStream;
import lacuna.ops.Channels;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
import lacuna.testing.ImageWithTruth;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Added noise has the correlation of the known noise between every two channels. */
class ColourNoiseTest {
  private static final int SIDE = 128;
  private static final int AREA = SIDE * SIDE;

  /** Each channel's noise is a common part, with a given weight, and a part of its own. */
  @ParameterizedTest
  @CsvSource({"0.95, 0.95, 0.95", "0.9, 0, 0.9", "0.8, 0.6, -0.7", "1, 1, 1", "0, 0, 0"})
  void keepsEachCorrelationAndStrength(double red, double green, double blue) {
    double[] common = {red, green, blue};
    Random random = new Random(1);
    double[] shared = DoubleStream.generate(random::nextGaussian).limit(AREA).toArray();
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, c) ->
                100
                    + (2 + c)
                        * (common[c] * shared[y * SIDE + x]
                            + Math.sqrt(1 - common[c] * common[c]) * random.nextGaussian()),
            (x, y, c) -> Math.hypot(x - 64, y - 64) < 30,
            SIDE,
            SIDE,
            3);
    InpaintOptions options =
        InpaintOptions.defaults()
            .withLayout("XYC")
            .withChannels(Channels.VECTORIAL)
            .withNoise(true);
    float[] pixels = problem.fill(Method.HARMONIC, options).pixels();
    for (int a = 0; a < 3; a++) {
      for (int b = 0; b <= a; b++) {
        double sum = 0;
        for (int i = 0; i < AREA; i++) {
          sum += problem.holes()[i] * (pixels[a * AREA + i] - 100) * (pixels[b * AREA + i] - 100);
        }
        double covariance = sum / (problem.mask().count() / 3.0) / ((2 + a) * (2 + b));
        assertEquals(a == b ? 1 : common[a] * common[b], covariance, 0.13, a + " with " + b);
      }
    }
  }
}
