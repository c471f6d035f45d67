package lacuna.detect;

import java.util.ArrayList;
import java.util.List;

/** Connected pixels that are sharper than optics would leave them, with their dimmer rim. */
final class ParticleHit {
  /** A hit whose core is at least this long is a track. */
  static final int SHORTEST_TRACK = 5;

  /** Each pixel as x and y. */
  final List<int[]> pixels = new ArrayList<>();

  /** The pixels that hold a good share of the height of their neighbours. */
  final List<int[]> core = new ArrayList<>();

  int peakX;
  int peakY;
  double height;
  double noise;

  /** Whether its core runs on into, or lies among, things as bright that are not sharp. */
  boolean attached;

  /** The median {@linkplain PeakProfile#blur blur} along its crest. */
  double blur;

  private double length;

  /** The two pixels of the core that lie farthest apart, nearly. */
  int[][] ends() {
    int[] one = farthestFrom(core.get(0));
    return new int[][] {one, farthestFrom(one)};
  }

  private int[] farthestFrom(int[] origin) {
    int[] farthest = origin;
    for (int[] pixel : core) {
      farthest = distance(pixel, origin) > distance(farthest, origin) ? pixel : farthest;
    }
    return farthest;
  }

  private static double distance(int[] a, int[] b) {
    return Math.sqrt(
        (double) (a[0] - b[0]) * (a[0] - b[0]) + (double) (a[1] - b[1]) * (a[1] - b[1]));
  }

  /** Returns the extent of the core, once that is complete. */
  double length() {
    if (length == 0) {
      int[][] ends = ends();
      length = distance(ends[0], ends[1]) + 1;
    }
    return length;
  }

  /** Returns whether a real point, or a Bragg spot, can be as long. */
  boolean isShort() {
    return length() < 8;
  }

  void mark(SearchBand band, boolean certain) {
    pixels.forEach(pixel -> band.mark(pixel[1], pixel[0], pixel[0] + 1, certain));
  }
}
