package lacuna.blockwise.fill;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.BoxMasks;
import lacuna.blockwise.TouchedChunks;
import lacuna.blockwise.WriteTotals;
import lacuna.blockwise.WritingPass;
import lacuna.io.zarr.ChunkWriter;
import lacuna.io.zarr.LruCache;
import lacuna.io.zarr.SampleBlock;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.BadInputException;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import org.jspecify.annotations.Nullable;

/** Fills the full-resolution level. Chunks without damage are copied as they are stored. */
final class BlockFillPass extends WritingPass {
  private static final long serialVersionUID = 1L;

  /** A part of a block is not halved below this length, or overlap would be all the work. */
  private static final int SHORTEST = 16;

  private final ZarrArray image;
  private final BlockMaskSource marks;
  private final BlockFillOptions recipe;
  private final long samples;
  private transient @Nullable LruCache<XycztBox, Optional<CoarseHoleFill>> guides;

  BlockFillPass(
      ZarrArray image,
      ZarrArray target,
      BlockMaskSource marks,
      BlockFillOptions recipe,
      long samples) {
    super(
        target,
        new BlockTiling(image, samples, recipe.vectorial || recipe.learns(), recipe.linked()));
    this.image = image;
    this.marks = marks;
    this.samples = samples;
    this.recipe = recipe;
  }

  @Override
  protected boolean write(XycztBox block, ChunkWriter out, int threads, WriteTotals tally)
      throws IOException {
    Mask mask = marks.in(block);
    SampleBlock pixels = mask.count() == 0 && !recipe.denoises() ? null : image.read(block);
    if (pixels != null) {
      WriteTotals own = new WriteTotals();
      fill(block, mask, pixels, threads, own);
      own.solved = 1;
      own.cut = Math.min(1, own.cut);
      own.guided = Math.min(1, own.guided);
      tally.add(own);
    }
    TouchedChunks touched = new TouchedChunks(image, block, mask);
    for (XycztBox chunk : image.chunks().cells(block)) {
      if (pixels != null && (recipe.denoises() || touched.includes(chunk))) {
        out.write(chunk, pixels);
      } else {
        out.put(chunk, image.stored(chunk));
      }
    }
    return pixels != null;
  }

  /** Fills a part of a block, in halves if it has too many unknowns to solve at once. */
  private void fill(XycztBox core, Mask mask, SampleBlock result, int threads, WriteTotals tally) {
    long unknowns = recipe.denoises() ? core.volume() : mask.count();
    int axis = axisToHalve(core);
    if (axis >= 0 && unknowns > 0 && (unknowns > samples / 16 || core.volume() > samples)) {
      long middle = core.start(axis) + core.size(axis) / 2;
      for (XycztBox half :
          new XycztBox[] {
            core.with(axis, core.start(axis), middle), core.with(axis, middle, core.end(axis))
          }) {
        fill(half, BoxMasks.crop(mask, core, half), result, threads, tally);
      }
    } else if (unknowns > 0) {
      try {
        solve(core, result, threads, tally);
      } catch (BadInputException e) {
        throw locate(e, core);
      }
    }
  }

  /** Prefers an axis along which nothing overlaps, and then the longest. */
  private int axisToHalve(XycztBox core) {
    for (int axis : new int[] {XycztBox.T, XycztBox.Z}) {
      if (!recipe.links(axis) && core.size(axis) > 1) {
        return axis;
      }
    }
    return Arrays.stream(recipe.linked())
        .filter(axis -> core.size(axis) >= 2 * SHORTEST)
        .reduce(
            (a, b) -> core.size(b) * recipe.spacing[b] >= core.size(a) * recipe.spacing[a] ? b : a)
        .orElse(-1);
  }

  private void solve(XycztBox core, SampleBlock result, int threads, WriteTotals tally) {
    FillWindows window = new FillWindows(core, image.bounds(), marks, recipe, samples);
    tally.cut += window.isCut ? 1 : 0;
    for (FillWindows.Part part : window.parts) {
      SampleBlock pixels = image.read(part.box);
      Mask mask = part.mask;
      if (part.isCramped) {
        CoarseHoleFill guide =
            CoarseHoleFill.around(part.box, image, marks, recipe, samples, guides());
        mask = guide.pin(pixels, mask, image.bounds(), recipe);
        tally.guided++;
      }
      InpaintOptions options = recipe.options(part.box, threads);
      tally.count(Inpaint.inPlace(recipe.method, pixels.img(), mask, options));
      if (recipe.denoises()) {
        result.paste(pixels, core);
      } else {
        result.paste(pixels, core, part.mask);
      }
    }
  }

  private synchronized LruCache<XycztBox, Optional<CoarseHoleFill>> guides() {
    if (guides == null) {
      guides = new LruCache<>(16);
    }
    return guides;
  }

  /** The Ops number planes within what they are given. */
  private static BadInputException locate(BadInputException e, XycztBox core) {
    String message = String.valueOf(e.getMessage());
    if (message.contains("no known pixel") || message.contains("covers the whole")) {
      return new BadInputException(
          "A plane among slices "
              + (core.start(XycztBox.Z) + 1)
              + " to "
              + core.end(XycztBox.Z)
              + " of frame "
              + (core.start(XycztBox.T) + 1)
              + " has no known pixel to be filled from. Use --axes xyz or xyt, and a method that"
              + " is not bscb or double-cross.",
          e);
    }
    return e;
  }
}
