package lacuna.blockwise.fill;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import lacuna.blockwise.WriteTotals;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;

/** What a block-wise fill did, as a report's entries and in words. */
final class BlockFillSummary {
  private BlockFillSummary() {}

  /** Returns the parameters in force, with the axes and the seed of the whole image. */
  private static Map<String, Object> parameters(BlockFillOptions fillOptions, ZarrArray image) {
    Map<String, Object> parameters = new LinkedHashMap<>(fillOptions.parameters());
    boolean z = fillOptions.links(XycztBox.Z) && image.bounds().size(XycztBox.Z) > 1;
    boolean t =
        (fillOptions.links(XycztBox.T) || fillOptions.followsFrames)
            && image.bounds().size(XycztBox.T) > 1;
    parameters.put("axes", "xy" + (z ? "z" : "") + (t ? "t" : ""));
    parameters.replace("seed", fillOptions.seed());
    return parameters;
  }

  static Map<String, Object> of(
      BlockFillOptions fillOptions,
      ZarrArray image,
      long unknown,
      WriteTotals totals,
      Consumer<String> log) {
    Map<String, Object> entries = new LinkedHashMap<>();
    entries.put("method", fillOptions.method.key());
    entries.put("parameters", parameters(fillOptions, image));
    entries.put("unknown_pixels", unknown);
    entries.put("iterations", totals.iterations);
    entries.put("converged", totals.converged);
    double share = 100.0 * unknown * image.bounds().size(XycztBox.C) / image.bounds().volume();
    log.accept(
        String.format(
            Locale.ROOT,
            "Filled %d pixels (%.3g%%) with %s, in %d of %d blocks.",
            unknown,
            share,
            fillOptions.method.key(),
            totals.solved,
            totals.blocks));
    if (!totals.choice.isEmpty()) {
      entries.put("choice", totals.choice);
      log.accept("auto chose " + totals.choice + ".");
    }
    if (!Double.isNaN(totals.estimatedRmse())) {
      entries.put("estimated_rmse", totals.estimatedRmse());
      log.accept(
          String.format(
              Locale.ROOT,
              "Expected error of the filled pixels (RMSE): %.3g.",
              totals.estimatedRmse()));
    }
    entries.put("blocks", totals.blocks);
    entries.put("blocks_solved", totals.solved);
    entries.put("blocks_with_overlap", totals.withOverlap);
    entries.put("blocks_with_coarse_guide", totals.withCoarseFill);
    if (unknown == 0 && !fillOptions.denoises()) {
      log.accept("The mask is empty: nothing was filled, and the result is a copy of the image.");
    }
    if (totals.withOverlap > 0) {
      log.accept(
          totals.withOverlap
              + " of the blocks were solved with overlap, being part of more than fits in memory.");
    }
    if (totals.withCoarseFill > 0) {
      log.accept(
          "In "
              + totals.withCoarseFill
              + " of them a coarse fill stood in for the rest of a wide hole, which can leave faint seams. A larger --block, with more memory, solves it whole.");
    }
    totals
        .notes
        .values()
        .forEach(note -> log.accept(totals.solved > 1 ? "In one block or more: " + note : note));
    if (!totals.converged) {
      log.accept(
          "Some blocks stopped without converging. Allow more iterations or a larger tolerance.");
    }
    return entries;
  }
}
