package lacuna.blockwise;

import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import lacuna.io.zarr.ChunkWriter;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;

/** A pass that writes every chunk of one array. */
public abstract class WritingPass implements TilePass<WriteTotals> {
  private static final long serialVersionUID = 1L;

  final ZarrArray target;
  private final BlockTiling tiling;

  // Set by the job, before the pass runs.
  private String scratch = "";
  private long upstream;

  public WritingPass(ZarrArray target, BlockTiling tiling) {
    this.target = target;
    this.tiling = tiling;
  }

  /** Gives the pass its scratch folder, and the stamp of all that earlier passes have read. */
  final void prepare(Path folder, long stamp) {
    scratch = folder.toString();
    upstream = stamp;
  }

  /** Writes each chunk of a block, and returns whether any may differ from the source's. */
  protected abstract boolean write(XycztBox block, ChunkWriter out, int threads, WriteTotals tally)
      throws IOException;

  @Override
  public final BlockTiling tiling() {
    return tiling;
  }

  @Override
  public final WriteTotals start() {
    return new WriteTotals();
  }

  @Override
  public long stamp(XycztBox tile) {
    return upstream;
  }

  @Override
  public final void visit(XycztBox tile, int threads, WriteTotals tally) throws IOException {
    boolean changed = false;
    try (ChunkWriter out = new ChunkWriter(target, Paths.get(scratch))) {
      for (XycztBox block : tiling.blocks(tile)) {
        tally.blocks++;
        changed |= write(block, out, threads, tally);
      }
    }
    if (changed) {
      tally.changed.add(tiling.tiles.number(tile));
    }
  }
}
