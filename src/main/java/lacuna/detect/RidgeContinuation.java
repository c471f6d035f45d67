package lacuna.detect;

import lacuna.core.OrderStatistics;

/** Tests whether a sharp peak is part of a line that goes on beyond it, such as a powder ring. */
final class RidgeContinuation {
  // The line is sought from and to these distances, and may be missing at a few of them.
  private static final int NEAR = 3;
  private static final int FAR = 14;
  private static final int MISSES = 3;

  private static final int ANGLES = 24;

  // What lies in one direction.
  private static final int NOTHING = 0;
  private static final int BORDER = 1;
  private static final int RIDGE = 2;

  private final SearchBand band;
  private final ParticleHit hit;
  private final double noise;

  RidgeContinuation(SearchBand band, ParticleHit hit, double noise) {
    this.band = band;
    this.hit = hit;
    this.noise = noise;
  }

  boolean exists() {
    if (hit.length() >= ParticleHit.SHORTEST_TRACK) {
      int[][] ends = hit.ends();
      double angle = Math.atan2(ends[1][1] - ends[0][1], ends[1][0] - ends[0][0]);
      int ahead = NOTHING;
      int behind = NOTHING;
      for (int turn = -2; turn <= 2; turn++) {
        ahead = Math.max(ahead, look(ends[1], angle + 0.15 * turn));
        behind = Math.max(behind, look(ends[0], angle + Math.PI + 0.15 * turn));
      }
      if (!hit.isShort() || ahead + behind > RIDGE) {
        return ahead + behind >= RIDGE;
      }
    }
    int[] peak = {hit.peakX, hit.peakY};
    for (int k = 0; k < ANGLES; k++) {
      double angle = k * Math.PI / ANGLES;
      int ahead = look(peak, angle);
      if (ahead != NOTHING && ahead + look(peak, angle + Math.PI) > RIDGE) {
        return true;
      }
    }
    return false;
  }

  /** A ridge counts if it is as thin as a hit, or grainy. A smooth, wide one has no sharp peaks. */
  private int look(int[] from, double angle) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    int nx = Math.abs(sin) > Math.abs(cos) ? 1 : 0;
    int ny = 1 - nx;
    OrderStatistics heights = new OrderStatistics();
    int misses = 0;
    int thin = 0;
    double roughness = 0;
    double before = Double.NaN;
    for (int t = NEAR; t <= FAR; t++) {
      int x = (int) Math.round(from[0] + t * cos);
      int y = (int) Math.round(from[1] + t * sin);
      if (x < 0 || y < 0 || x >= band.width || y >= band.height) {
        if (t < FAR / 2 || 2 * misses > t - NEAR) {
          return 2 * misses > t - NEAR ? NOTHING : BORDER;
        }
        break;
      }
      int shift = 0;
      for (int k = -1; k <= 1; k += 2) {
        shift =
            band.at(x + k * nx, y + k * ny) > band.at(x + shift * nx, y + shift * ny) ? k : shift;
      }
      double height = rise(x + shift * nx, y + shift * ny, 4 * nx, 4 * ny);
      if (height > 2.5 * noise) {
        heights.add(height);
        thin += rise(x + shift * nx, y + shift * ny, 2 * nx, 2 * ny) > 0.7 * height ? 1 : 0;
        roughness += Double.isNaN(before) ? 0 : Math.abs(Math.log(height / before));
        before = height;
      } else if (++misses > MISSES) {
        return NOTHING;
      }
    }
    return 2 * thin > heights.count() || roughness > 0.4 * heights.count() ? RIDGE : NOTHING;
  }

  /** Returns how far a pixel lies above the higher of two on opposite sides. */
  private double rise(int x, int y, int dx, int dy) {
    double one = band.at(x - dx, y - dy);
    double other = band.at(x + dx, y + dy);
    return band.at(x, y) - (Double.isNaN(one) || other > one ? other : one);
  }
}
