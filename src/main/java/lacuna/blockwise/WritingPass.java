package lacuna.blockwise;

import java.io.IOException;
import java.nio.file.Path;
import lacuna.io.FileNames;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.ChunkWriter;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;

/** A pass that writes every chunk of one array. */
public abstract class WritingPass implements TilePass<WriteTotals> {
  private static final long serialVersionUID = 1L;

  protected final ZarrArray target;
  private final BlockTiling tiling;

  // Set by the job, before the pass runs.
  private String scratch = "";
  private long upstream;

  public WritingPass(ZarrArray target, BlockTiling tiling) {
    this.target = target;
    this.tiling = tiling;
  }

  /**
   * Gives the pass its scratch folder, and the fingerprint of all that earlier passes have read.
   */
  final void prepare(Path folder, long fingerprint) {
    scratch = FileNames.text(folder);
    upstream = fingerprint;
  }

  /** Writes each chunk of a block, and returns whether any may differ from the source's. */
  protected abstract boolean write(XycztBox block, ChunkWriter out, int threads, WriteTotals totals)
      throws IOException;

  /** Returns whether a pixel of a coarser level is the maximum of those under it, or their mean. */
  boolean reducesByMaximum() {
    return false;
  }

  /** Opens a writer of chunks, which must be closed. */
  protected final ChunkWriter writerOf(ZarrArray array) {
    return new ChunkWriter(array, FileNames.path(scratch));
  }

  /** Reads a box of some array in the target's sample type. */
  protected final BoxSamples readAsTarget(ZarrArray array, XycztBox box) {
    BoxSamples stored = array.read(box);
    if (stored.type() == target.type()) {
      return stored;
    }
    BoxSamples converted = new BoxSamples(box, target.type());
    for (int i = 0, count = (int) box.volume(); i < count; i++) {
      converted.set(i, stored.get(i));
    }
    return converted;
  }

  @Override
  public final BlockTiling tiling() {
    return tiling;
  }

  @Override
  public final WriteTotals start() {
    return new WriteTotals();
  }

  @Override
  public long fingerprint(XycztBox tile) {
    return upstream;
  }

  @Override
  public final void visit(XycztBox tile, int threads, WriteTotals totals) throws IOException {
    boolean changed = false;
    try (ChunkWriter out = writerOf(target)) {
      for (XycztBox block : tiling.blocks(tile)) {
        totals.blocks++;
        changed |= write(block, out, threads, totals);
      }
    }
    if (changed) {
      totals.changed.add(tiling.tiles.number(tile));
    }
  }
}
