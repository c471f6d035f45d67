package lacuna.detect;

import lacuna.core.IntensityRange;

/** What counts as a defect. */
public final class DefectCriteria {
  /** The most adjacent bad lines that are found. */
  static final int WIDEST_LINE = 4;

  /**
   * A lens spreads a real object. What raises its neighbours by more than this share of its own
   * height is therefore real.
   */
  static final double SKIRT = 0.15;

  final double threshold;
  final int largestCluster;
  final int shortestLine;
  final IntensityRange limits;
  final double step;

  /**
   * Creates criteria.
   *
   * @param threshold how many times the local noise a pixel must stand out
   * @param largestCluster the most pixels in a spot, or 0 to look for none
   * @param shortestLine the least length of a bad line, or 0 to look for none
   * @param limits the lowest and highest values that the sensor gives
   * @param step the spacing of the values that the pixel type holds, or 0
   */
  public DefectCriteria(
      double threshold, int largestCluster, int shortestLine, IntensityRange limits, double step) {
    this.threshold = threshold;
    this.largestCluster = largestCluster;
    this.shortestLine = shortestLine;
    this.limits = limits;
    this.step = step;
  }

  /** Returns how far from a pixel the values lie that decide whether it is a defect. */
  public static int margin(int largestCluster, int shortestLine) {
    int spots =
        largestCluster == 0
            ? 0
            : HotPixelDetector.PASSES * (largestCluster + HotPixelDetector.REACH);
    return spots
        + (shortestLine == 0
            ? 0
            : OffsetLineDetector.LONG * shortestLine * 5 / 4 + WIDEST_LINE + 2);
  }

  boolean isAtLimit(double value) {
    return value == limits.low() || value == limits.high();
  }
}
