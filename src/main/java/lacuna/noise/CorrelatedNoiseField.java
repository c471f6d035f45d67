package lacuna.noise;

import lacuna.core.PlaneFunction;

/**
 * Random noise of unit variance over a rectangle, in which neighbouring pixels are correlated as a
 * {@link NoiseCorrelation} says.
 */
final class CorrelatedNoiseField implements PlaneFunction {
  private final PlaneFunction white;
  private final double whiteShare;
  private final double blurredShare;
  private final int left;
  private final int top;
  private final double[][] blurred;

  /**
   * Creates the noise from two independent white fields.
   *
   * @param box the first x and y, and the x and y just past the last
   */
  CorrelatedNoiseField(
      NoiseCorrelation grain, PlaneFunction white, PlaneFunction toBlur, int[] box) {
    this.white = white;
    whiteShare = Math.sqrt(1 - grain.blurred);
    blurredShare = Math.sqrt(grain.blurred);
    left = box[0];
    top = box[1];
    blurred =
        grain.blurred > 0 ? blur(toBlur, grain, box[2] - left, box[3] - top) : new double[0][];
  }

  private double[][] blur(PlaneFunction source, NoiseCorrelation grain, int width, int height) {
    double[] across = grain.kernel(0);
    double[] down = grain.kernel(1);
    double[][] result = new double[height][width];
    double[] line = new double[width + across.length - 1];
    for (int row = 0; row < height + down.length - 1; row++) {
      for (int i = 0; i < line.length; i++) {
        line[i] = source.at(left + i - across.length / 2, top + row - down.length / 2);
      }
      for (int x = 0; x < width; x++) {
        double sum = 0;
        for (int k = 0; k < across.length; k++) {
          sum += across[k] * line[x + k];
        }
        line[x] = sum;
      }
      for (int y = Math.max(0, row - down.length + 1); y <= row && y < height; y++) {
        for (int x = 0; x < width; x++) {
          result[y][x] += down[row - y] * line[x];
        }
      }
    }
    return result;
  }

  @Override
  public double at(int x, int y) {
    double value = whiteShare > 0 ? whiteShare * white.at(x, y) : 0;
    return blurredShare > 0 ? value + blurredShare * blurred[y - top][x - left] : value;
  }
}
