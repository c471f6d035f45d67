package lacuna.blockwise;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import lacuna.core.CounterRandom;
import lacuna.io.zarr.XycztBox;
import lacuna.ops.Mask;

/** 2D masks that each apply at one channel, slice and frame, or all along some of these axes. */
final class PlanarMaskSet implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The c, z and t of each mask, from 1. As in ImageJ, 0 means all. */
  private final ArrayList<int[]> positions = new ArrayList<>();

  /** The runs of each mask, sorted by row: y, x and length. */
  private final ArrayList<int[]> masks = new ArrayList<>();

  private final boolean[] variesAlong = {true, true, false, false, false};

  void add(int[] position, Mask mask) {
    IntStream.Builder runs = IntStream.builder();
    mask.forEachRun((first, y, x, length) -> runs.add(y).add(x).add(length));
    positions.add(position.clone());
    masks.add(runs.build().toArray());
    for (int i = 0; i < position.length; i++) {
      variesAlong[XycztBox.C + i] |= position[i] > 0;
    }
  }

  /** Returns the mask of a box, with size 1 along each axis on which no mask has a position. */
  Mask in(XycztBox box) {
    XycztBox flat =
        new XycztBox(box::start, axis -> variesAlong[axis] ? box.end(axis) : box.start(axis) + 1);
    Mask.Builder mask = Mask.builder(flat.size());
    int left = (int) box.start(XycztBox.X);
    int top = (int) box.start(XycztBox.Y);
    for (int n = 0; n < masks.size(); n++) {
      int[] runs = masks.get(n);
      XycztBox covered = planesAt(positions.get(n), flat);
      for (int k = 0; k < covered.planes(); k++) {
        int plane = flat.plane(covered, k);
        for (int i = firstAtRow(runs, top);
            i < runs.length && runs[i] < box.end(XycztBox.Y);
            i += 3) {
          mask.add(plane, runs[i] - top, runs[i + 1] - left, runs[i + 2]);
        }
      }
    }
    return mask.build();
  }

  private static XycztBox planesAt(int[] position, XycztBox box) {
    XycztBox planes = box;
    for (int i = 0; i < position.length; i++) {
      planes =
          position[i] > 0 ? planes.with(XycztBox.C + i, position[i] - 1L, position[i]) : planes;
    }
    return planes.intersect(box);
  }

  private static int firstAtRow(int[] runs, int y) {
    int low = 0;
    for (int high = runs.length / 3; low < high; ) {
      int middle = (low + high) >>> 1;
      if (runs[3 * middle] < y) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return 3 * low;
  }

  /** Returns a hash for the record of an unfinished run, which later releases must reproduce. */
  long fingerprint() {
    long sum = 0;
    for (int n = 0; n < masks.size(); n++) {
      long seed = Arrays.stream(positions.get(n)).asLongStream().reduce(0, (a, b) -> (a << 21) + b);
      sum +=
          Arrays.stream(masks.get(n))
              .asLongStream()
              .reduce(1 + (seed << 1), (a, b) -> CounterRandom.hash(a + b));
    }
    return sum;
  }
}
