package lacuna.testing;

import java.util.Random;
import java.util.stream.IntStream;

/** Generated images that are hard on a fill's arithmetic. */
public final class Scenes {
  /** A disc and a bar, in the upper left quarter of 128 × 128 pixels. */
  public static final ImageWithTruth.Region NEAR =
      (x, y, z) -> Math.hypot(x - 32, y - 32) <= 7 || (Math.abs(y - 50) < 2 && x > 5 && x < 60);

  private Scenes() {}

  /** Returns 128 × 128 pixels of waves and an edge, from 80 to 150, with noise of 1. */
  public static ImageWithTruth waves(ImageWithTruth.Region holes) {
    Random random = new Random(0);
    return ImageWithTruth.of(
        (x, y, z) ->
            100
                + 20 * Math.sin(x / 5.0) * Math.cos(y / 7.0)
                + (x + y > 64 ? 30 : 0)
                + random.nextGaussian(),
        holes,
        128,
        128);
  }

  /** Draws a count: exactly for a low rate, and from the normal approximation for a high one. */
  public static int poisson(double rate, Random random) {
    if (rate > 50) {
      return (int) Math.round(rate + Math.sqrt(rate) * random.nextGaussian());
    }
    int count = 0;
    for (double product = random.nextDouble();
        product > Math.exp(-rate);
        product *= random.nextDouble()) {
      count++;
    }
    return count;
  }

  /** Returns a problem with other values in a region. */
  public static ImageWithTruth with(
      ImageWithTruth problem, ImageWithTruth.Region region, double value) {
    float[] truth = problem.truth().clone();
    for (int i : indices(problem, region)) {
      truth[i] = (float) value;
    }
    return new ImageWithTruth(problem.size(), truth, problem.holes());
  }

  /** Returns the RMS difference of two images over a region. */
  public static double distance(
      ImageWithTruth problem, float[] a, float[] b, ImageWithTruth.Region region) {
    return Math.sqrt(
        IntStream.of(indices(problem, region))
            .mapToDouble(i -> Math.pow(a[i] - b[i], 2))
            .average()
            .orElseThrow());
  }

  public static int[] indices(ImageWithTruth problem, ImageWithTruth.Region region) {
    int width = (int) problem.size()[0];
    int height = (int) problem.size()[1];
    return IntStream.range(0, problem.truth().length)
        .filter(i -> region.holds(i % width, i / width % height, i / width / height))
        .toArray();
  }

  /** Returns a report's notes as one text. */
  public static String notes(ImageWithTruth.Result result) {
    return String.join(" ", result.report().notes());
  }
}
