package lacuna.solver.adaptive;

import java.util.Arrays;

/** Sums the weighted predictions that overlapping tiles or patches make for a window's pixels. */
public final class PredictionAccumulator {
  private final BlockWindow window;

  /** For each channel and pixel: the weight, the weighted value and the weighted variance. */
  private final double[][] sums;

  private int[] touched = new int[256];
  private final boolean[] isTouched;
  private int count;

  PredictionAccumulator(BlockWindow window) {
    this.window = window;
    sums = new double[window.values.length][3 * window.box.count];
    isTouched = new boolean[window.box.count];
  }

  /** Adds a prediction for a target pixel, on the window's scale. */
  public void add(int channel, int pixel, double weight, double value, double variance) {
    if (!isTouched[pixel]) {
      isTouched[pixel] = true;
      touched = count < touched.length ? touched : Arrays.copyOf(touched, 2 * count);
      touched[count++] = pixel;
    }
    sums[channel][3 * pixel] += weight;
    sums[channel][3 * pixel + 1] += weight * value;
    sums[channel][3 * pixel + 2] += weight * variance;
  }

  /** Returns the sums in the image's units, and clears them for the next block. */
  BlockSums close() {
    BlockSums blockSums = new BlockSums(count, sums.length);
    for (int k = 0; k < count; k++) {
      int pixel = touched[k];
      isTouched[pixel] = false;
      blockSums.slots[k] = window.target[pixel];
      for (int c = 0; c < sums.length; c++) {
        double weight = sums[c][3 * pixel];
        if (weight > 0) {
          double value = window.offset + window.span * sums[c][3 * pixel + 1] / weight;
          double unit = window.span * window.stabilizer().stretch(value);
          blockSums.sums[c][3 * k] = weight;
          blockSums.sums[c][3 * k + 1] = weight * window.stabilizer().undo(value);
          blockSums.sums[c][3 * k + 2] = unit * unit * sums[c][3 * pixel + 2];
        }
        Arrays.fill(sums[c], 3 * pixel, 3 * pixel + 3, 0);
      }
    }
    count = 0;
    return blockSums;
  }

  /** One block's weighted sums, by slot. */
  static final class BlockSums {
    final int[] slots;
    final double[][] sums;

    BlockSums(int count, int channels) {
      slots = new int[count];
      sums = new double[channels][3 * count];
    }
  }
}
