package lacuna.region;

import lacuna.core.RunLengthMask;

/** A mask laid over an image. It applies all along the axes that it lacks, without being copied. */
public final class BroadcastMask {
  private final RunLengthMask runs;

  /** For each plane of the image, the mask's plane that applies to it. */
  private final int[] planes;

  private final AxisLayout layout;

  public BroadcastMask(RunLengthMask runs, long[] maskDimensions, AxisLayout layout) {
    this.runs = runs;
    this.layout = layout;
    planes = PlaneGeometry.match("mask", maskDimensions, layout.dimensions());
  }

  /** Returns the masked pixels in some planes of the image, on a grid of a given size. */
  RunLengthMask select(int[] chosen, int[] size) {
    return runs.selectPlanes(mapped(chosen), size);
  }

  private int[] mapped(int[] chosen) {
    int[] mapped = new int[chosen.length];
    for (int k = 0; k < mapped.length; k++) {
      mapped[k] = planes[chosen[k]];
    }
    return mapped;
  }

  /** Returns whether the mask changes along a lettered axis. */
  public boolean vary(char letter) {
    int[] plane = layout.sizeOf("");
    for (int k = 0; k < planes.length; k++) {
      int first = k - layout.position(k, letter) * layout.stride(letter);
      if (planes[k] != planes[first]
          && !select(new int[] {k}, plane).equals(select(new int[] {first}, plane))) {
        return true;
      }
    }
    return false;
  }

  /** Returns the number of pixels that are marked in at least one channel. */
  public long countPixels() {
    int[] plane = layout.sizeOf("");
    long count = 0;
    for (int first : layout.firstPlanes("C")) {
      RunLengthMask any = select(new int[] {first}, plane);
      for (int other : layout.stack(first, "C")) {
        any = planes[other] == planes[first] ? any : any.union(select(new int[] {other}, plane));
      }
      count += any.pixels();
    }
    return count;
  }
}
