package lacuna.stripes;

import java.util.Random;
import lacuna.core.CounterRandom;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import org.junit.jupiter.api.Assertions;

/** Specimens and stripes for tests, as functions of the position. */
public final class StripedScenes {
  private StripedScenes() {}

  /** A value at each position of each plane. */
  public interface Scene {
    double at(double x, double y, int plane);
  }

  /** Returns discs with soft edges on a ground of 200, up to about 1500, unlike in each plane. */
  public static Scene cells(long seed) {
    return (x, y, plane) -> {
      double value = 200;
      for (int i = -1; i <= 1; i++) {
        for (int j = -1; j <= 1; j++) {
          long column = (long) Math.floor(x / 40) + i;
          long row = (long) Math.floor(y / 40) + j;
          long key = CounterRandom.bits(seed + 977L * plane, column * 4099 + row);
          double dx = x - 40 * (column + CounterRandom.uniform(key, 0));
          double dy = y - 40 * (row + CounterRandom.uniform(key, 1));
          double inside = 8 + 10 * CounterRandom.uniform(key, 2) - Math.sqrt(dx * dx + dy * dy);
          value += Math.max(0, Math.min(1, inside / 3)) * 500;
        }
      }
      return value;
    };
  }

  /** Returns a scene with Gaussian noise of some standard deviation. */
  public static Scene noisy(Scene scene, double deviation) {
    return (x, y, plane) ->
        scene.at(x, y, plane)
            + deviation * CounterRandom.gaussian(plane, (long) y * 100_003 + (long) x);
  }

  /** Returns stripes of about unit variance, two pixels wide, at some degrees from the vertical. */
  public static Scene stripes(long seed, double degrees) {
    double[] profile = new Random(seed).doubles(8192, -2, 2).toArray();
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    return (x, y, plane) -> {
      double at = 4096 + (x * cos - y * sin) / 1.5;
      double share = (1 - Math.cos(Math.PI * (at - (int) at))) / 2;
      return (1 - share) * profile[(int) at] + share * profile[(int) at + 1];
    };
  }

  /** Returns a stack of one channel. */
  public static LazyImage image(Scene scene, SampleType type, int width, int height, int planes) {
    Object[] arrays = new Object[planes];
    for (int plane = 0; plane < planes; plane++) {
      arrays[plane] = type.allocate(width * height);
      for (int i = 0; i < width * height; i++) {
        type.set(arrays[plane], i, scene.at(i % width, i / width, plane));
      }
    }
    ImageMetadata metadata = new ImageMetadata();
    metadata.title = "scene";
    return LazyImage.ofPlanes(type, new long[] {width, height, 1, planes, 1}, metadata, arrays);
  }

  /**
   * Returns the standard deviation of an image's difference from a scene, where that is a number.
   */
  public static double error(LazyImage image, Scene truth) {
    double sum = 0;
    double squares = 0;
    int count = 0;
    for (int plane = 0; plane < image.planeCount(); plane++) {
      Object array = image.plane(plane);
      for (int i = 0; i < image.width() * image.height(); i++) {
        double error =
            image.type.get(array, i) - truth.at(i % image.width(), i / image.width(), plane);
        if (!Double.isNaN(error)) {
          sum += error;
          squares += error * error;
          count++;
        }
      }
    }
    return Math.sqrt(squares / count - sum * sum / count / count);
  }

  static StripeModel survey(LazyImage image, double angle) {
    try (WorkerPool pool = new WorkerPool(1, () -> false)) {
      return StripeSurvey.of(new StripeSource(image), angle, RunContext.quiet(pool));
    }
  }

  static StripeCorrection correction(LazyImage image, int threads) {
    try (WorkerPool pool = new WorkerPool(threads, () -> false)) {
      StripeModel model = survey(image, Double.NaN);
      Assertions.assertTrue(model.isStriped(), "no stripes were found");
      return new StripeCorrection(
          new StripeSource(image), model, TileTasks.inMemory(RunContext.quiet(pool)));
    }
  }
}
