package lacuna.detect;

import java.util.List;
import lacuna.core.OrderStatistics;

/** The pixels of a band that no {@link ParticleHit} has taken yet. */
final class FreePixels {
  private final SearchBand band;
  private final boolean[][] taken;

  FreePixels(SearchBand band) {
    this.band = band;
    taken = new boolean[band.height][band.width];
  }

  void take(int x, int y) {
    taken[y][x] = true;
  }

  void release(List<int[]> pixels) {
    pixels.forEach(pixel -> taken[pixel[1]][pixel[0]] = false);
  }

  boolean isTaken(int x, int y) {
    return taken[y][x];
  }

  /** Returns a value, or NaN if a hit has taken the pixel. */
  double at(int x, int y) {
    double value = band.at(x, y);
    return Double.isNaN(value) || taken[y][x] ? Double.NaN : value;
  }

  /** Returns the level beneath a pixel: the median of the free pixels around it. */
  double background(int x, int y) {
    OrderStatistics around = new OrderStatistics();
    for (int dy = -3; dy <= 3; dy++) {
      for (int dx = -3; dx <= 3; dx++) {
        around.add(at(x + dx, y + dy));
      }
    }
    return around.median();
  }
}
