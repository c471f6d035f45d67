package lacuna.blockwise.detect;

import java.io.IOException;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.BoxMasks;
import lacuna.blockwise.TouchedChunks;
import lacuna.blockwise.WriteTotals;
import lacuna.blockwise.WritingPass;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.ChunkWriter;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Mask;

/** Copies an image with its wrong gains divided out. Other chunks are copied as they are stored. */
final class CorrectionPass extends WritingPass {
  private static final long serialVersionUID = 1L;

  private final ZarrArray image;
  private final BlockDefectSearch search;

  CorrectionPass(ZarrArray image, ZarrArray target, BlockTiling tiling, BlockDefectSearch search) {
    super(target, tiling);
    this.image = image;
    this.search = search;
  }

  @Override
  protected boolean write(XycztBox block, ChunkWriter out, int threads, WriteTotals totals)
      throws IOException {
    BoxSamples result = image.read(block);
    Mask.Builder corrected = Mask.builder(block.size());
    search.eachLayer(
        block,
        threads,
        (layer, found) -> {
          found.correct(layer.img());
          result.paste(layer, block, found.corrected());
          BoxMasks.add(found.corrected(), layer.box(), corrected, block);
        });
    Mask changed = corrected.build();
    TouchedChunks touched = new TouchedChunks(image, block, changed);
    for (XycztBox chunk : image.chunks().cells(block)) {
      if (touched.includes(chunk)) {
        out.write(chunk, result);
      } else {
        out.put(chunk, image.stored(chunk));
      }
    }
    return changed.count() > 0;
  }
}
