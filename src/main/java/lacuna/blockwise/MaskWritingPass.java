package lacuna.blockwise;

import java.io.IOException;
import java.io.Serializable;
import lacuna.image.SampleType;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.ChunkGrid;
import lacuna.io.zarr.ChunkWriter;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Mask;

/** Writes a mask as 0 and 255. Chunks in which nothing is marked are left out. */
public final class MaskWritingPass extends WritingPass {
  /** Gives the mask of a block, with the block's size. */
  public interface MaskSupplier extends Serializable {
    Mask in(XycztBox block, int threads);

    /** Also adds to the totals what else was found in the block. */
    default Mask in(XycztBox block, int threads, WriteTotals totals) {
      return in(block, threads);
    }
  }

  private static final long serialVersionUID = 1L;

  private final MaskSupplier source;

  /** The size of what is turned into pixels at once. A mask is small, so a block may be larger. */
  private final long[] drawn;

  MaskWritingPass(ZarrArray target, BlockTiling tiling, MaskSupplier source, long samples) {
    super(target, tiling);
    drawn = new BlockTiling(target, samples, false, XycztBox.X, XycztBox.Y).blocks().cellSize();
    this.source = source;
  }

  @Override
  boolean reducesByMaximum() {
    return true;
  }

  @Override
  protected boolean write(XycztBox block, ChunkWriter out, int threads, WriteTotals totals)
      throws IOException {
    Mask mask = source.in(block, threads, totals);
    for (XycztBox part : new ChunkGrid(block, drawn).cells(block)) {
      draw(BoxMasks.reframe(mask, block, part), part, out);
    }
    totals.marked += mask.count();
    return mask.count() > 0;
  }

  private void draw(Mask mask, XycztBox block, ChunkWriter out) throws IOException {
    BoxSamples pixels = new BoxSamples(block, SampleType.UINT8);
    mask.forEachRun(
        (plane, y, x, length) -> {
          for (int i = 0; i < length; i++) {
            pixels.set(pixels.row(plane, y) + x + i, 255);
          }
        });
    TouchedChunks touched = new TouchedChunks(target, block, mask);
    for (XycztBox chunk : target.chunks().cells(block)) {
      if (touched.includes(chunk)) {
        out.write(chunk, pixels);
      } else {
        out.put(chunk, null);
      }
    }
  }
}
