package lacuna.solver.auto;

import java.util.Arrays;

/**
 * Overlapping classes of gap width. Blends and errors are fitted for each, and a pixel belongs to
 * the classes on either side of its width, so that nothing jumps from pixel to pixel.
 */
final class HoleWidthBands {
  static final int COUNT = 6;

  /** The last band is for gaps beyond the reach of local statistics. */
  static final int REMOTE = COUNT - 1;

  /** The width that the first band centres on. Each further band doubles it. */
  private static final double NARROWEST = 1.5;

  /** The width that the last band before the remote one centres on. */
  static final double WIDEST = NARROWEST * (1 << (REMOTE - 1));

  private HoleWidthBands() {}

  /** Sets how much a pixel belongs to each band. The shares add up to 1. */
  static void share(double width, double remoteness, double[] shares) {
    double position = Math.max(0, Math.min(REMOTE - 1, Math.log(width / NARROWEST) / Math.log(2)));
    int below = (int) position;
    Arrays.fill(shares, 0);
    shares[below] = (1 - remoteness) * (below + 1 - position);
    shares[below + 1] = (1 - remoteness) * (position - below);
    shares[REMOTE] += remoteness;
  }
}
