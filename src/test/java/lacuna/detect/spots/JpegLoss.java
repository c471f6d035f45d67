package lacuna.detect.spots;

/** The loss of JPEG compression: the cosine transform of each 8 × 8 block is rounded coarsely. */
final class JpegLoss {
  private static final double[][] BASIS = new double[8][8];

  static {
    for (int k = 0; k < 64; k++) {
      int wave = k / 8;
      BASIS[wave][k % 8] =
          Math.cos((k % 8 + 0.5) * wave * Math.PI / 8) * Math.sqrt(wave == 0 ? 0.125 : 0.25);
    }
  }

  private JpegLoss() {}

  /** Compresses with steps that grow from {@code coarseness} with the frequency. */
  static SquareImage of(SquareImage image, double coarseness) {
    SquareImage result = new SquareImage(image.side);
    for (int top = 0; top < image.side; top += 8) {
      for (int left = 0; left < image.side; left += 8) {
        double[] block = new double[64];
        for (int k = 0; k < 64; k++) {
          block[k] = image.at(left + k % 8, top + k / 8);
        }
        block = transformed(transformed(block, false), false);
        for (int k = 0; k < 64; k++) {
          int frequency = k % 8 + k / 8;
          double step = coarseness * (1 + 0.7 * frequency);
          block[k] = step * Math.rint(block[k] / step);
        }
        block = transformed(transformed(block, true), true);
        for (int k = 0; k < 64; k++) {
          result.add(left + k % 8, top + k / 8, block[k]);
        }
      }
    }
    return result;
  }

  /** Transforms each row, and transposes. */
  private static double[] transformed(double[] block, boolean inverse) {
    double[] result = new double[64];
    for (int k = 0; k < 64; k++) {
      for (int i = 0; i < 8; i++) {
        result[k] += block[8 * (k % 8) + i] * (inverse ? BASIS[i][k / 8] : BASIS[k / 8][i]);
      }
    }
    return result;
  }
}
