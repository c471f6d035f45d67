package lacuna.blockwise.fill;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import lacuna.blockwise.WriteTotals;
import lacuna.io.zarr.SampleBlock;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Inpaint;
import lacuna.ops.Mask;

/** What a block-wise fill did, as a report's entries and in words. */
final class BlockFillSummary {
  private BlockFillSummary() {}

  /** Returns the parameters in force, by running the Op on one sound pixel. */
  static Map<String, Object> parameters(BlockFillOptions recipe, ZarrArray image) {
    XycztBox pixel = XycztBox.ofSize(1, 1, image.bounds().size(XycztBox.C), 1, 1);
    Mask none = Mask.builder(pixel.size()).build();
    SampleBlock blank = new SampleBlock(pixel, image.type());
    Map<String, Object> parameters =
        new LinkedHashMap<>(
            Inpaint.inPlace(recipe.method, blank.img(), none, recipe.options(pixel, 1))
                .parameters());
    boolean z = recipe.links(XycztBox.Z) && image.bounds().size(XycztBox.Z) > 1;
    boolean t = recipe.links(XycztBox.T) && image.bounds().size(XycztBox.T) > 1;
    parameters.put("axes", "xy" + (z ? "z" : "") + (t ? "t" : ""));
    parameters.replace("seed", recipe.seed());
    return parameters;
  }

  static Map<String, Object> of(
      BlockFillOptions recipe,
      ZarrArray image,
      long unknown,
      WriteTotals tally,
      Consumer<String> log) {
    Map<String, Object> entries = new LinkedHashMap<>();
    entries.put("method", recipe.method.key());
    entries.put("parameters", parameters(recipe, image));
    entries.put("unknown_pixels", unknown);
    entries.put("iterations", tally.iterations);
    entries.put("converged", tally.converged);
    double share = 100.0 * unknown * image.bounds().size(XycztBox.C) / image.bounds().volume();
    log.accept(
        String.format(
            Locale.ROOT,
            "Filled %d pixels (%.3g%%) with %s, in %d of %d blocks.",
            unknown,
            share,
            recipe.method.key(),
            tally.solved,
            tally.blocks));
    if (!tally.choice.isEmpty()) {
      entries.put("choice", tally.choice);
      log.accept("auto chose " + tally.choice + ".");
    }
    if (!Double.isNaN(tally.estimatedRmse())) {
      entries.put("estimated_rmse", tally.estimatedRmse());
      log.accept(
          String.format(
              Locale.ROOT,
              "Expected error of the filled pixels (RMSE): %.3g.",
              tally.estimatedRmse()));
    }
    entries.put("blocks", tally.blocks);
    entries.put("blocks_solved", tally.solved);
    entries.put("blocks_with_overlap", tally.cut);
    entries.put("blocks_with_coarse_guide", tally.guided);
    if (unknown == 0 && !recipe.denoises()) {
      log.accept("The mask is empty: nothing was filled, and the result is a copy of the image.");
    }
    if (tally.cut > 0) {
      log.accept(
          tally.cut
              + " of the blocks were solved with overlap, being part of more than fits in memory.");
    }
    if (tally.guided > 0) {
      log.accept(
          "In "
              + tally.guided
              + " of them a coarse fill stood in for the rest of a wide hole, which can leave faint seams. A larger --block, with more memory, solves it whole.");
    }
    if (!tally.converged) {
      log.accept(
          "Some blocks stopped without converging. Allow more iterations or a larger tolerance.");
    }
    return entries;
  }
}
