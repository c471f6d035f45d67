package lacuna.region;

import lacuna.solver.PhotonStatistics;

/**
 * Rounds low counts without bias. Plain rounding would turn a level of 0.3 into 0; here three
 * pixels in ten become 1. The thresholds are a low-discrepancy function of the position (Roberts's
 * R2 sequence), so the mean is right in any small area and threads do not matter.
 */
final class CountDither {
  /** From so many counts on, a fill varies enough for plain rounding to be unbiased. */
  private static final double MOST_COUNTS = 8;

  private CountDither() {}

  /** Returns whether rounding to integers would lose a noticeable share of a channel's photons. */
  static boolean isNeeded(PhotonStatistics photons) {
    return photons.isPhotonLimited() && photons.quantum > 0.5;
  }

  /** Rounds the dim values of a line that starts at pixel x of a row. */
  static void round(double[] line, int length, long row, long x, PhotonStatistics photons) {
    for (int i = 0; i < length; i++) {
      if (line[i] - photons.floor < MOST_COUNTS) {
        double phase =
            0.5 + 0.7548776662466927 * (double) (x + i) + 0.5698402909980532 * (double) row;
        double threshold = phase - Math.floor(phase);
        // The margins keep a whole number whole, despite a solver's rounding errors.
        line[i] = Math.floor(line[i] + Math.max(1e-3, Math.min(1 - 1e-3, threshold)));
      }
    }
  }
}
