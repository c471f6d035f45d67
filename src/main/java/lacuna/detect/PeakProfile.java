package lacuna.detect;

/** The seven values along one direction through a pixel, less the line through the outer two. */
final class PeakProfile {
  /** Along x, along y, and the two diagonals. */
  static final int DIRECTIONS = 4;

  private static final int[] DX = {1, 0, 1, 1};
  private static final int[] DY = {0, 1, 1, -1};

  /** How far the pixel lies above the ends, or 0 if it is not the crest of a peak or a ridge. */
  final double height;

  private final boolean diagonal;
  private final double centre;
  private final double before;
  private final double after;
  private final double shoulder;

  PeakProfile(SearchBand band, int x, int y, int direction) {
    int dx = DX[direction];
    int dy = DY[direction];
    diagonal = direction > 1;
    double value = band.values[y][x];
    double[] v = new double[7];
    for (int k = 1; k <= 3; k++) {
      // What is missing on one side is taken from the other.
      double behind = band.at(x - k * dx, y - k * dy);
      double ahead = band.at(x + k * dx, y + k * dy);
      v[3 - k] = Double.isNaN(behind) ? ahead : behind;
      v[3 + k] = Double.isNaN(ahead) ? behind : ahead;
    }
    // An end that rises again belongs to another object.
    double first = Math.min(v[0], Math.max(v[1], v[6]));
    double last = Math.min(v[6], Math.max(v[5], v[0]));
    double base = (first + last) / 2;
    double slope = (last - first) / 6;
    centre = value - base;
    before = Math.max(0, v[2] - base + slope);
    after = Math.max(0, v[4] - base - slope);
    shoulder = Math.max(v[1] - base + 2 * slope, v[5] - base - 2 * slope);
    double rise = value - Math.max(first, last);
    height = value >= v[2] && value >= v[4] && rise > 0.6 * centre ? centre : 0;
  }

  /** Returns whether the profile has two pixels on both sides, within the band. */
  static boolean fits(SearchBand band, int x, int y, int direction) {
    return (DX[direction] == 0 || (x >= 2 && x < band.width - 2))
        && (DY[direction] == 0 || (y >= 2 && y < band.height - 2));
  }

  /** Returns whether neither neighbour along a direction is higher, which is quick to test. */
  static boolean isCrest(SearchBand band, int x, int y, int direction) {
    double value = band.values[y][x];
    return !(band.at(x - DX[direction], y - DY[direction]) > value
        || band.at(x + DX[direction], y + DY[direction]) > value);
  }

  /**
   * Returns the product of the two neighbours over the square of the crest. For a Gaussian of width
   * σ that is exp(−1/σ²) wherever its centre lies within the pixel: 0 for a lone pixel, 0.12 at σ =
   * 0.69 and 0.37 at σ = 1. It is 1 if this is no crest.
   *
   * @param noise the least that a neighbour counts as, so that noise does not pass for sharpness
   */
  double blur(double noise) {
    double ratio = Math.max(before, noise) * Math.max(after, noise) / (centre * centre);
    return height > 0 ? (diagonal ? Math.sqrt(ratio) : ratio) : 1;
  }

  /** Returns whether the peak is at most two pixels thick. */
  boolean isThin() {
    return shoulder < 0.3 * centre;
  }

  /** Returns the mean of the two neighbours, as a share of the crest. */
  double skirt() {
    return height > 0 ? (before + after) / (2 * centre) : 1;
  }
}
