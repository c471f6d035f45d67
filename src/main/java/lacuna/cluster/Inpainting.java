package lacuna.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import lacuna.cluster.zarr.Box;
import lacuna.cluster.zarr.Metadata;
import lacuna.cluster.zarr.ZarrArray;
import lacuna.ops.Axes;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/** {@code inpaint} on an OME-Zarr. It leaves its output whole, or unfinished and resumable. */
public final class Inpainting {
  private Inpainting() {}

  /**
   * Fills an image, and returns the entries of a report.
   *
   * @param keys those of {@code Inpaint...}, with values that have been checked
   * @param maskOutput where to write the mask of the filled pixels, if anywhere
   */
  public static Map<String, Object> run(
      Job job, Map<String, String> keys, Marks marks, Path output, @Nullable Path maskOutput) {
    ZarrArray image = job.image;
    Recipe recipe = new Recipe(keys, job.source);
    Summary.parameters(recipe, image); // Refuses options that the method lacks, before any work.
    try (Draft draft = job.open(output, recipe + "\n" + marks)) {
      Survey.Findings found = job.run("Surveying", new Survey(image, marks, job.samples), draft);
      requireWork(found, marks, draft);
      recipe.axes = recipe.axes == Axes.AUTO ? found.axes() : recipe.axes;
      if (recipe.links(Box.Z)
          && image.bounds().size(Box.Z) > 1
          && Double.isNaN(job.source.scale(0, Box.Z))) {
        job.log.accept("The image has no usable scale along z, so slices count as a pixel apart.");
      }
      recipe.ranges = found.ranges(image.type());
      if (recipe.learns() && found.unknown > 0) {
        job.log.accept("Learning from the image.");
        recipe.model = Lesson.learn(image, marks, recipe, found, job.samples);
      }
      Fill fill =
          new Fill(image, image.at(job.source.folder(draft.image, 0)), marks, recipe, job.samples);
      Tally tally = job.write("Filling", fill, job.source.levels(), draft, found.stamp);
      if (maskOutput != null) {
        Tiling tiling = new Tiling(image, job.samples, false, Box.X, Box.Y, Box.Z);
        job.writeMask(
            "inpaint",
            tiling,
            marks,
            (none, stamp) -> {},
            (block, threads) -> marks.in(block),
            marks.toString(),
            maskOutput);
      }
      Map<String, Object> entries = Summary.of(recipe, image, found.unknown, tally, job.log);
      new Metadata(job.source, draft.image, draft.work)
          .writeCopy(job.provenance("inpaint", entries));
      draft.finish();
      return entries;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + output, e);
    }
  }

  private static void requireWork(Survey.Findings found, Marks marks, Draft draft)
      throws IOException {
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
