package lacuna.cluster;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import lacuna.cluster.zarr.Block;
import lacuna.cluster.zarr.Box;
import lacuna.cluster.zarr.ChunkWriter;
import lacuna.cluster.zarr.Recent;
import lacuna.cluster.zarr.ZarrArray;
import lacuna.ops.BadInputException;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import org.jspecify.annotations.Nullable;

/** Fills the full-resolution level. Chunks without damage are copied as they are stored. */
final class Fill extends Writing {
  private static final long serialVersionUID = 1L;

  /** A part of a block is not halved below this length, or overlap would be all the work. */
  private static final int SHORTEST = 16;

  private final ZarrArray image;
  private final Marks marks;
  private final Recipe recipe;
  private final long samples;
  private transient @Nullable Recent<Box, Optional<Guide>> guides;

  Fill(ZarrArray image, ZarrArray target, Marks marks, Recipe recipe, long samples) {
    super(target, new Tiling(image, samples, recipe.vectorial || recipe.learns(), recipe.linked()));
    this.image = image;
    this.marks = marks;
    this.samples = samples;
    this.recipe = recipe;
  }

  @Override
  boolean write(Box block, ChunkWriter out, int threads, Tally tally) throws IOException {
    Mask mask = marks.in(block);
    Block pixels = mask.count() == 0 && !recipe.denoises() ? null : image.read(block);
    if (pixels != null) {
      Tally own = new Tally();
      fill(block, mask, pixels, threads, own);
      own.solved = 1;
      own.cut = Math.min(1, own.cut);
      own.guided = Math.min(1, own.guided);
      tally.add(own);
    }
    Touched touched = new Touched(image, block, mask);
    for (Box chunk : image.chunks().cells(block)) {
      if (pixels != null && (recipe.denoises() || touched.includes(chunk))) {
        out.write(chunk, pixels);
      } else {
        out.put(chunk, image.stored(chunk));
      }
    }
    return pixels != null;
  }

  /** Fills a part of a block, in halves if it has too many unknowns to solve at once. */
  private void fill(Box core, Mask mask, Block result, int threads, Tally tally) {
    long unknowns = recipe.denoises() ? core.volume() : mask.count();
    int axis = axisToHalve(core);
    if (axis >= 0 && unknowns > 0 && (unknowns > samples / 16 || core.volume() > samples)) {
      long middle = core.start(axis) + core.size(axis) / 2;
      for (Box half :
          new Box[] {
            core.with(axis, core.start(axis), middle), core.with(axis, middle, core.end(axis))
          }) {
        fill(half, Masks.crop(mask, core, half), result, threads, tally);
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
  private int axisToHalve(Box core) {
    for (int axis : new int[] {Box.T, Box.Z}) {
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

  private void solve(Box core, Block result, int threads, Tally tally) {
    Window window = new Window(core, image.bounds(), marks, recipe, samples);
    tally.cut += window.isCut ? 1 : 0;
    for (Window.Part part : window.parts) {
      Block pixels = image.read(part.box);
      Mask mask = part.mask;
      if (part.isCramped) {
        Guide guide = Guide.around(part.box, image, marks, recipe, samples, guides());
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

  private synchronized Recent<Box, Optional<Guide>> guides() {
    if (guides == null) {
      guides = new Recent<>(16);
    }
    return guides;
  }

  /** The Ops number planes within what they are given. */
  private static BadInputException locate(BadInputException e, Box core) {
    String message = String.valueOf(e.getMessage());
    if (message.contains("no known pixel") || message.contains("covers the whole")) {
      return new BadInputException(
          "A plane among slices "
              + (core.start(Box.Z) + 1)
              + " to "
              + core.end(Box.Z)
              + " of frame "
              + (core.start(Box.T) + 1)
              + " has no known pixel to be filled from. Use --axes xyz or xyt, and a method that"
              + " is not bscb or double-cross.",
          e);
    }
    return e;
  }
}
