package lacuna.blockwise;

import java.util.BitSet;
import lacuna.io.zarr.ChunkGrid;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Mask;

/** The chunks of a block in which a mask has pixels. */
public final class TouchedChunks {
  private final ChunkGrid chunks;
  private final BitSet touched = new BitSet();

  public TouchedChunks(ZarrArray array, XycztBox block, Mask mask) {
    long[] size = array.chunks().cellSize();
    chunks = new ChunkGrid(block, size);
    int across = (int) ((block.size(XycztBox.X) - 1) / size[XycztBox.X] + 1);
    int[] firsts = new int[block.planes()];
    for (int plane = 0; plane < firsts.length; plane++) {
      int k = plane;
      XycztBox corner =
          new XycztBox(a -> a < XycztBox.C ? block.start(a) : block.position(k, a), block::end);
      firsts[plane] = (int) chunks.number(corner);
    }
    mask.forEachRun(
        (plane, y, x, length) -> {
          int row = firsts[plane] + (int) (y / size[XycztBox.Y]) * across;
          touched.set(
              row + (int) (x / size[XycztBox.X]),
              row + (int) ((x + length - 1) / size[XycztBox.X]) + 1);
        });
  }

  public boolean includes(XycztBox chunk) {
    return touched.get((int) chunks.number(chunk));
  }
}
