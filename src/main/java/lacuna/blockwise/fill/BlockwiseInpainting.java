package lacuna.blockwise.fill;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.BlockwiseJob;
import lacuna.blockwise.PartialOutput;
import lacuna.blockwise.WriteTotals;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.io.zarr.ZarrMetadataWriter;
import lacuna.ops.Axes;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/** {@code inpaint} on an OME-Zarr. It leaves its output whole, or unfinished and resumable. */
public final class BlockwiseInpainting {
  private BlockwiseInpainting() {}

  /**
   * Fills an image, and returns the entries of a report.
   *
   * @param keys those of {@code Inpaint...}, with values that have been checked
   * @param maskOutput where to write the mask of the filled pixels, if anywhere
   */
  public static Map<String, Object> run(
      BlockwiseJob job,
      Map<String, String> keys,
      BlockMaskSource marks,
      Path output,
      @Nullable Path maskOutput) {
    ZarrArray image = job.image;
    BlockFillOptions recipe = new BlockFillOptions(keys, job.source);
    BlockFillSummary.parameters(
        recipe, image); // Refuses options that the method lacks, before any work.
    try (PartialOutput draft = job.open(output, recipe + "\n" + marks)) {
      SurveyPass.Findings found =
          job.run("Surveying", new SurveyPass(image, marks, job.samples), draft);
      requireWork(found, marks, draft);
      recipe.axes = recipe.axes == Axes.AUTO ? found.axes() : recipe.axes;
      if (recipe.links(XycztBox.Z)
          && image.bounds().size(XycztBox.Z) > 1
          && Double.isNaN(job.source.scale(0, XycztBox.Z))) {
        job.log.accept("The image has no usable scale along z, so slices count as a pixel apart.");
      }
      recipe.ranges = found.ranges(image.type());
      if (recipe.learns() && found.unknown > 0) {
        job.log.accept("Learning from the image.");
        recipe.model = ModelTraining.learn(image, marks, recipe, found, job.samples);
      }
      BlockFillPass fill =
          new BlockFillPass(
              image, image.at(job.source.folder(draft.image, 0)), marks, recipe, job.samples);
      WriteTotals tally = job.write("Filling", fill, job.source.levels(), draft, found.stamp);
      if (maskOutput != null) {
        BlockTiling tiling =
            new BlockTiling(image, job.samples, false, XycztBox.X, XycztBox.Y, XycztBox.Z);
        job.writeMask(
            "inpaint",
            tiling,
            marks,
            (none, stamp) -> {},
            (block, threads) -> marks.in(block),
            marks.toString(),
            maskOutput);
      }
      Map<String, Object> entries =
          BlockFillSummary.of(recipe, image, found.unknown, tally, job.log);
      new ZarrMetadataWriter(job.source, draft.image, draft.work)
          .writeCopy(job.source.levels(), job.provenance("inpaint", entries));
      draft.finish();
      return entries;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + output, e);
    }
  }

  private static void requireWork(
      SurveyPass.Findings found, BlockMaskSource marks, PartialOutput draft) throws IOException {
    if (found.unknown == 0 && marks.isGuess()) {
      draft.discard();
      throw new BadInputException(
          "There is no mask, and no NaN pixel. Give --mask a Zarr image, or one 2D image.");
    }
    if (!found.hasKnownPixels()) {
      draft.discard();
      throw new BadInputException(
          "The mask covers the whole image, so there is nothing to fill it from. Mark only the"
              + " damage, or use --invert if the mask is reversed.");
    }
  }
}
