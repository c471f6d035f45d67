package lacuna.blockwise;

import java.io.IOException;
import lacuna.io.zarr.ChunkWriter;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;

/** Copies a sparse array into one with the same chunks. Chunks that are absent stay so. */
final class MapCopyPass extends WritingPass {
  private static final long serialVersionUID = 1L;

  private final ZarrArray map;

  MapCopyPass(ZarrArray map, ZarrArray target, long samples) {
    super(target, new BlockTiling(target, samples, false, XycztBox.X, XycztBox.Y, XycztBox.Z));
    this.map = map;
  }

  @Override
  boolean reducesByMaximum() {
    return true;
  }

  @Override
  protected boolean write(XycztBox block, ChunkWriter out, int threads, WriteTotals totals)
      throws IOException {
    boolean any = false;
    for (XycztBox chunk : target.chunks().cells(block)) {
      if (map.stored(chunk) == null) {
        out.put(chunk, null);
      } else {
        out.write(chunk, map.readOnce(chunk));
        any = true;
      }
    }
    return any;
  }
}
