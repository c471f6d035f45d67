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
import lacuna.core.EmptySourceException;
import lacuna.core.NoKnownPixelsException;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.ChunkWriter;
import lacuna.io.zarr.LruCache;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.BadInputException;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Report;
import lacuna.solver.exemplar.ExemplarFill;
import lacuna.solver.motion.MotionFill;
import org.jspecify.annotations.Nullable;

/** Fills the full-resolution level. Chunks without damage are copied as they are stored. */
final class BlockFillPass extends WritingPass {
  private static final long serialVersionUID = 1L;

  /** A part of a block is not halved below this length, or overlap would be all the work. */
  private static final int SHORTEST = 16;

  private final ZarrArray image;
  private final BlockMaskSource maskSource;
  private final BlockFillOptions fillOptions;
  private final long samples;
  private final @Nullable ZarrArray uncertainty;
  private transient @Nullable LruCache<XycztBox, Optional<CoarseHoleFill>> coarseFills;

  BlockFillPass(
      ZarrArray image,
      ZarrArray target,
      @Nullable ZarrArray uncertainty,
      BlockMaskSource maskSource,
      BlockFillOptions fillOptions,
      long samples) {
    super(
        target,
        new BlockTiling(
            image,
            samples,
            fillOptions.vectorial || fillOptions.learns(),
            fillOptions.overlapping()));
    this.image = image;
    this.uncertainty = uncertainty;
    this.maskSource = maskSource;
    this.samples = samples;
    this.fillOptions = fillOptions;
  }

  @Override
  protected boolean write(XycztBox block, ChunkWriter out, int threads, WriteTotals totals)
      throws IOException {
    Mask mask = maskSource.in(block);
    boolean changes = mask.count() > 0 || fillOptions.denoises();
    boolean converts = target.type() != image.type();
    BoxSamples pixels = changes || converts ? readAsTarget(image, block) : null;
    BoxSamples errors =
        changes && uncertainty != null ? new BoxSamples(block, uncertainty.type()) : null;
    if (pixels != null && changes) {
      WriteTotals own = new WriteTotals();
      fill(block, mask, pixels, errors, threads, own);
      own.solved = 1;
      own.withOverlap = Math.min(1, own.withOverlap);
      own.withCoarseFill = Math.min(1, own.withCoarseFill);
      totals.add(own);
    }
    TouchedChunks touched = new TouchedChunks(image, block, mask);
    for (XycztBox chunk : image.chunks().cells(block)) {
      if (pixels != null && (converts || fillOptions.denoises() || touched.includes(chunk))) {
        out.write(chunk, pixels);
      } else {
        out.put(chunk, image.stored(chunk));
      }
    }
    if (uncertainty != null) {
      try (ChunkWriter map = writerOf(uncertainty)) {
        for (XycztBox chunk : image.chunks().cells(block)) {
          if (errors != null && touched.includes(chunk)) {
            map.write(chunk, errors);
          } else {
            map.put(chunk, null);
          }
        }
      }
    }
    return changes;
  }

  /** Fills a part of a block, in halves if it has too many unknowns to solve at once. */
  private void fill(
      XycztBox core,
      Mask mask,
      BoxSamples result,
      @Nullable BoxSamples errors,
      int threads,
      WriteTotals totals) {
    long unknowns = fillOptions.denoises() ? core.volume() : mask.count();
    int axis = axisToHalve(core);
    if (axis >= 0 && unknowns > 0 && (unknowns > samples / 16 || core.volume() > samples)) {
      long middle = core.start(axis) + core.size(axis) / 2;
      for (XycztBox half :
          new XycztBox[] {
            core.with(axis, core.start(axis), middle), core.with(axis, middle, core.end(axis))
          }) {
        fill(half, BoxMasks.reframe(mask, core, half), result, errors, threads, totals);
      }
    } else if (unknowns > 0) {
      try {
        solve(core, result, errors, threads, totals);
      } catch (BadInputException e) {
        throw withImagePosition(e, core);
      }
    }
  }

  /** Prefers an axis along which nothing overlaps, and then the longest. */
  private int axisToHalve(XycztBox core) {
    for (int axis : new int[] {XycztBox.T, XycztBox.Z}) {
      if (!fillOptions.links(axis) && core.size(axis) > 1) {
        return axis;
      }
    }
    return Arrays.stream(fillOptions.linked())
        .filter(axis -> core.size(axis) >= 2 * SHORTEST)
        .reduce(
            (a, b) ->
                core.size(b) * fillOptions.spacing[b] >= core.size(a) * fillOptions.spacing[a]
                    ? b
                    : a)
        .orElse(-1);
  }

  private void solve(
      XycztBox core,
      BoxSamples result,
      @Nullable BoxSamples errors,
      int threads,
      WriteTotals totals) {
    FillWindows window = new FillWindows(core, image.bounds(), maskSource, fillOptions, samples);
    totals.withOverlap += window.isCut ? 1 : 0;
    for (FillWindows.Window part : window.windows) {
      BoxSamples pixels = readAsTarget(image, part.box);
      Mask mask = part.mask;
      if (part.needsCoarseFill) {
        CoarseHoleFill coarseFill =
            CoarseHoleFill.around(part.box, image, maskSource, fillOptions, samples, coarseFills());
        mask = coarseFill.setBoundaryValues(pixels, mask, image.bounds(), fillOptions);
        totals.withCoarseFill++;
      }
      XycztBox box = withOtherFrames(part.box);
      InpaintOptions options = fillOptions.options(box, threads);
      if (!box.equals(part.box)) {
        BoxSamples longer = readAsTarget(image, box);
        longer.paste(pixels, part.box);
        pixels = longer;
        mask = BoxMasks.reframe(mask, part.box, box);
        Mask own = BoxMasks.reframe(Mask.builder(part.box.size()).build().invert(), part.box, box);
        options = options.withIgnored(BoxMasks.intersect(maskSource.in(box), own.invert()));
      }
      Report report = Inpaint.inPlace(fillOptions.method, pixels.img(), mask, options);
      totals.count(report);
      if (errors != null) {
        errors.paste(
            UncertaintyChunks.of(report, box), core, BoxMasks.reframe(part.mask, part.box, box));
      }
      if (fillOptions.denoises()) {
        result.paste(pixels, core);
      } else {
        result.paste(pixels, core, BoxMasks.reframe(part.kept, part.box, box));
      }
    }
  }

  /** Returns a window with the frames that may uncover its holes, as many as memory allows. */
  private XycztBox withOtherFrames(XycztBox box) {
    long frames = box.size(XycztBox.T);
    long room = (3 * samples / (box.volume() / frames) - frames) / 2;
    return fillOptions.followsFrames
        ? box.grow(0, 0, 0, 0, Math.max(2, Math.min(MotionFill.REACH, room)))
            .intersect(image.bounds())
        : box;
  }

  private synchronized LruCache<XycztBox, Optional<CoarseHoleFill>> coarseFills() {
    if (coarseFills == null) {
      coarseFills = new LruCache<>(16);
    }
    return coarseFills;
  }

  /** The Ops number planes within what they are given. */
  private static BadInputException withImagePosition(BadInputException e, XycztBox core) {
    if (e.getCause() instanceof EmptySourceException) {
      return new BadInputException(
          "The source has no known pixel near the holes of the block at x = "
              + (core.start(XycztBox.X) + ", y = " + core.start(XycztBox.Y))
              + (". In an OME-Zarr it must come within "
                  + ExemplarFill.REACH
                  + " pixels of each hole."),
          e);
    } else if (NoKnownPixelsException.isCauseOf(e)) {
      return new BadInputException(
          "A plane among slices "
              + (core.start(XycztBox.Z) + 1)
              + " to "
              + core.end(XycztBox.Z)
              + " of frame "
              + (core.start(XycztBox.T) + 1)
              + " has no known pixel to be filled from. Use --axes xyz or xyt, and a method that"
              + " is not confined to the plane.",
          e);
    }
    return e;
  }
}
