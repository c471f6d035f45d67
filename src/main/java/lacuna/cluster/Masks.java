package lacuna.cluster;

import java.util.BitSet;
import java.util.stream.IntStream;
import lacuna.cluster.zarr.Box;
import lacuna.ops.Mask;

/** Masks of boxes. Each has the size of its box. */
final class Masks {
  private Masks() {}

  /** Returns the pixels that are set in any channel, as a mask of one channel. */
  static Mask flatten(Mask mask, Box box) {
    int channels = (int) box.size(Box.C);
    if (channels == 1) {
      return mask;
    }
    Mask.Builder flat = Mask.builder(box.with(Box.C, 0, 1).size());
    mask.forEachRun((plane, y, x, length) -> flat.add(plane / channels, y, x, length));
    return flat.build();
  }

  /** Returns the image's channels in which a mask has pixels. */
  static BitSet channels(Mask mask, Box box) {
    BitSet channels = new BitSet();
    mask.forEachRun((plane, y, x, length) -> channels.set((int) box.position(plane, Box.C)));
    return channels;
  }

  /** Returns the mask of one box as it lies in another. */
  static Mask crop(Mask mask, Box from, Box to) {
    if (from.equals(to)) {
      return mask;
    }
    Mask.Builder part = Mask.builder(to.size());
    add(mask, from, part, to);
    return part.build();
  }

  /** Adds the mask of one box to that of another. */
  static void add(Mask mask, Box from, Mask.Builder part, Box to) {
    int dx = (int) (from.start(Box.X) - to.start(Box.X));
    int dy = (int) (from.start(Box.Y) - to.start(Box.Y));
    int[] planes = IntStream.range(0, from.planes()).map(plane -> to.plane(from, plane)).toArray();
    mask.forEachRun((plane, y, x, length) -> part.add(planes[plane], y + dy, x + dx, length));
  }

  /** Returns the pixels that are in both masks. The second may have one channel for all. */
  static Mask intersect(Mask mask, Mask other) {
    return mask.invert().union(other.invert()).invert();
  }
}
