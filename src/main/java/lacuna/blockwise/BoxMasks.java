package lacuna.blockwise;

import java.util.BitSet;
import java.util.stream.IntStream;
import lacuna.io.zarr.XycztBox;
import lacuna.ops.Mask;

/** Masks of boxes. Each has the size of its box. */
public final class BoxMasks {
  private BoxMasks() {}

  /** Returns the image's channels in which a mask has pixels. */
  public static BitSet channels(Mask mask, XycztBox box) {
    BitSet channels = new BitSet();
    mask.forEachRun((plane, y, x, length) -> channels.set((int) box.position(plane, XycztBox.C)));
    return channels;
  }

  /** Returns the mask of one box as it lies in another, which may be smaller or larger. */
  public static Mask reframe(Mask mask, XycztBox from, XycztBox to) {
    if (from.equals(to)) {
      return mask;
    }
    Mask.Builder part = Mask.builder(to.size());
    add(mask, from, part, to);
    return part.build();
  }

  /** Adds the mask of one box to that of another. */
  public static void add(Mask mask, XycztBox from, Mask.Builder part, XycztBox to) {
    int dx = (int) (from.start(XycztBox.X) - to.start(XycztBox.X));
    int dy = (int) (from.start(XycztBox.Y) - to.start(XycztBox.Y));
    int[] planes = IntStream.range(0, from.planes()).map(plane -> to.plane(from, plane)).toArray();
    mask.forEachRun((plane, y, x, length) -> part.add(planes[plane], y + dy, x + dx, length));
  }

  /** Returns the pixels that are in both masks. The second may have one channel for all. */
  public static Mask intersect(Mask mask, Mask other) {
    return mask.invert().union(other.invert()).invert();
  }
}
