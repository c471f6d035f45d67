package lacuna.cluster;

import java.util.BitSet;
import lacuna.cluster.zarr.Box;
import lacuna.cluster.zarr.Grid;
import lacuna.cluster.zarr.ZarrArray;
import lacuna.ops.Mask;

/** The chunks of a block in which a mask has pixels. */
final class Touched {
  private final Grid chunks;
  private final BitSet touched = new BitSet();

  Touched(ZarrArray array, Box block, Mask mask) {
    long[] size = array.chunks().cellSize();
    chunks = new Grid(block, size);
    int across = (int) ((block.size(Box.X) - 1) / size[Box.X] + 1);
    int[] firsts = new int[block.planes()];
    for (int plane = 0; plane < firsts.length; plane++) {
      int k = plane;
      Box corner = new Box(a -> a < Box.C ? block.start(a) : block.position(k, a), block::end);
      firsts[plane] = (int) chunks.number(corner);
    }
    mask.forEachRun(
        (plane, y, x, length) -> {
          int row = firsts[plane] + (int) (y / size[Box.Y]) * across;
          touched.set(
              row + (int) (x / size[Box.X]), row + (int) ((x + length - 1) / size[Box.X]) + 1);
        });
  }

  boolean includes(Box chunk) {
    return touched.get((int) chunks.number(chunk));
  }
}
