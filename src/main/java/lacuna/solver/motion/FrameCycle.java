package lacuna.solver.motion;

import java.util.Arrays;

/**
 * Finds out whether a film cycles through several kinds of frame, as when lamps or filters take
 * turns. A frame is then far more like the one a whole cycle away than like any nearer one.
 */
public final class FrameCycle {
  private static final int LONGEST = 8;
  private static final int MOST_FRAMES = 32;
  private static final int SIDE = 96;

  /**
   * The squared difference across a cycle must be below this share of that at every shorter lag.
   */
  private static final double PIXEL_RATIO = 0.4;

  /**
   * In a moving scene only the mean brightness may repeat. Its test is stricter, since so few
   * numbers can agree by chance, and it needs a change of brightness that is not negligible.
   */
  private static final double BRIGHTNESS_RATIO = 0.03;

  private static final double NEGLIGIBLE = 0.02;
  private static final int FEWEST_PAIRS = 4;

  private FrameCycle() {}

  /** Returns the number of frames in a cycle, which is 1 in an ordinary film. */
  public static int length(Film film) {
    int width = Math.min(SIDE, film.width);
    int height = Math.min(SIDE, film.height);
    PlaneWindow window =
        new PlaneWindow((film.width - width) / 2, (film.height - height) / 2, width, height);
    MaskedPlane[] frames = new MaskedPlane[Math.min(MOST_FRAMES, film.frames)];
    Arrays.setAll(
        frames, k -> film.read((film.frames - frames.length) / 2 + k, film.depth / 2, window));
    double[] least = differences(frames, 1);
    for (int lag = 2; lag <= Math.min(LONGEST, frames.length / 2 - 1); lag++) {
      double[] own = differences(frames, lag);
      if (own[0] < PIXEL_RATIO * least[0]
          || (own[2] >= FEWEST_PAIRS
              && own[1] < BRIGHTNESS_RATIO * least[1]
              && least[1] > NEGLIGIBLE * least[0])) {
        return lag;
      }
      for (int k = 0; k < 2; k++) {
        least[k] = own[k] < least[k] ? own[k] : least[k];
      }
    }
    return 1;
  }

  /**
   * Compares frames that lie some lag apart. Returns the mean squared difference of their pixels,
   * that of their mean brightness, and the number of pairs. Without any pair the first two are NaN.
   */
  private static double[] differences(MaskedPlane[] frames, int lag) {
    double[] sums = new double[3];
    for (int t = 0; t + lag < frames.length; t++) {
      double[] moments = frames[t].differenceFrom(frames[t + lag], 0);
      if (!Double.isNaN(moments[0])) {
        sums[0] += moments[1];
        sums[1] += moments[0] * moments[0];
        sums[2]++;
      }
    }
    return new double[] {sums[0] / sums[2], sums[1] / sums[2], sums[2]};
  }
}
