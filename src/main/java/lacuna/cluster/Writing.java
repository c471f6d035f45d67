package lacuna.cluster;

import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import lacuna.cluster.zarr.Box;
import lacuna.cluster.zarr.ChunkWriter;
import lacuna.cluster.zarr.ZarrArray;

/** A pass that writes every chunk of one array. */
abstract class Writing implements Pass<Tally> {
  private static final long serialVersionUID = 1L;

  final ZarrArray target;
  private final Tiling tiling;

  // Set by the job, before the pass runs.
  private String scratch = "";
  private long upstream;

  Writing(ZarrArray target, Tiling tiling) {
    this.target = target;
    this.tiling = tiling;
  }

  /** Gives the pass its scratch folder, and the stamp of all that earlier passes have read. */
  final void prepare(Path folder, long stamp) {
    scratch = folder.toString();
    upstream = stamp;
  }

  /** Writes each chunk of a block, and returns whether any may differ from the source's. */
  abstract boolean write(Box block, ChunkWriter out, int threads, Tally tally) throws IOException;

  @Override
  public final Tiling tiling() {
    return tiling;
  }

  @Override
  public final Tally start() {
    return new Tally();
  }

  @Override
  public long stamp(Box tile) {
    return upstream;
  }

  @Override
  public final void visit(Box tile, int threads, Tally tally) throws IOException {
    boolean changed = false;
    try (ChunkWriter out = new ChunkWriter(target, Paths.get(scratch))) {
      for (Box block : tiling.blocks(tile)) {
        tally.blocks++;
        changed |= write(block, out, threads, tally);
      }
    }
    if (changed) {
      tally.changed.add(tiling.tiles.number(tile));
    }
  }
}
