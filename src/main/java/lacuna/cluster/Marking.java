package lacuna.cluster;

import java.io.IOException;
import java.io.Serializable;
import lacuna.cluster.zarr.Block;
import lacuna.cluster.zarr.Box;
import lacuna.cluster.zarr.ChunkWriter;
import lacuna.cluster.zarr.Grid;
import lacuna.cluster.zarr.SampleType;
import lacuna.cluster.zarr.ZarrArray;
import lacuna.ops.Mask;

/** Writes a mask as 0 and 255. Chunks in which nothing is marked are left out. */
final class Marking extends Writing {
  /** Gives the mask of a block, with the block's size. */
  interface Source extends Serializable {
    Mask in(Box block, int threads);
  }

  private static final long serialVersionUID = 1L;

  private final Source source;

  /** The size of what is turned into pixels at once. A mask is small, so a block may be larger. */
  private final long[] drawn;

  Marking(ZarrArray target, Tiling tiling, Source source, long samples) {
    super(target, tiling);
    drawn = new Tiling(target, samples, false, Box.X, Box.Y).blocks().cellSize();
    this.source = source;
  }

  @Override
  boolean write(Box block, ChunkWriter out, int threads, Tally tally) throws IOException {
    Mask mask = source.in(block, threads);
    for (Box part : new Grid(block, drawn).cells(block)) {
      draw(Masks.crop(mask, block, part), part, out);
    }
    tally.marked += mask.count();
    return mask.count() > 0;
  }

  private void draw(Mask mask, Box block, ChunkWriter out) throws IOException {
    Block pixels = new Block(block, SampleType.UINT8);
    mask.forEachRun(
        (plane, y, x, length) -> {
          for (int i = 0; i < length; i++) {
            pixels.set(pixels.row(plane, y) + x + i, 255);
          }
        });
    Touched touched = new Touched(target, block, mask);
    for (Box chunk : target.chunks().cells(block)) {
      if (touched.includes(chunk)) {
        out.write(chunk, pixels);
      } else {
        out.put(chunk, null);
      }
    }
  }
}
