package lacuna.blockwise.fill;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.BlockwiseJob;
import lacuna.blockwise.PartialOutput;
import lacuna.blockwise.SerializableCommand;
import lacuna.blockwise.WriteTotals;
import lacuna.image.SampleType;
import lacuna.imagej.mask.MaskCoverage;
import lacuna.io.FileSystemErrors;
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
   * @param command {@code Inpaint...} with its options
   * @param source where a fill may copy from, or null for anywhere
   * @param maskOutput where to write the mask of the filled pixels, if anywhere
   * @param uncertaintyOutput where to write the map of their expected errors, if anywhere
   */
  public static Map<String, Object> run(
      BlockwiseJob job,
      SerializableCommand command,
      BlockMaskSource maskSource,
      @Nullable BlockLambdaImage lambdaImage,
      @Nullable BlockMaskSource source,
      Path output,
      @Nullable Path maskOutput,
      @Nullable Path uncertaintyOutput) {
    ZarrArray image = job.image;
    BlockFillOptions fillOptions = new BlockFillOptions(command, lambdaImage, source, job.source);
    String description = fillOptions + "\n" + maskSource;
    try (PartialOutput partial = job.open(output, description)) {
      SurveyPass.ImageStatistics found =
          job.run(
              "Surveying", new SurveyPass(image, maskSource, fillOptions, job.samples), partial);
      requireWork(found, maskSource, partial);
      long pixels = image.bounds().volume() / image.bounds().size(XycztBox.C);
      MaskCoverage.warning((double) found.unknown, (double) pixels).ifPresent(job.log);
      shareGlobalValues(job, maskSource, fillOptions, found);
      ZarrMetadataWriter metadata = new ZarrMetadataWriter(job.source, partial.image, partial.work);
      List<ZarrArray> sources = job.source.levels();
      List<ZarrArray> targets =
          command.isOn("float") && image.type() != SampleType.FLOAT32
              ? job.levels(metadata::floatArray)
              : job.levels(level -> sources.get(level).at(job.source.folder(partial.image, level)));
      ZarrArray errors =
          uncertaintyOutput == null ? null : UncertaintyChunks.open(partial.work, image);
      BlockFillPass fill =
          new BlockFillPass(image, targets.get(0), errors, maskSource, fillOptions, job.samples);
      WriteTotals totals = job.write("Filling", fill, sources, targets, partial, found.fingerprint);
      if (maskOutput != null) {
        writeMask(job, maskSource, maskOutput);
      }
      Map<String, Object> entries =
          BlockFillSummary.of(fillOptions, image, found.unknown, totals, job.log);
      job.declareKeptTiles(partial, entries);
      Map<String, Object> provenance = job.provenance("inpaint", entries);
      if (errors != null && uncertaintyOutput != null) {
        job.writeMap(errors, provenance, description, uncertaintyOutput);
      }
      metadata.writeCopy(targets, provenance);
      partial.commit();
      return entries;
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(output, e);
    }
  }

  /** Gives the options the axes, the intensity ranges and the model that all blocks use. */
  private static void shareGlobalValues(
      BlockwiseJob job,
      BlockMaskSource maskSource,
      BlockFillOptions fillOptions,
      SurveyPass.ImageStatistics found) {
    boolean automatic = fillOptions.axes == Axes.AUTO;
    fillOptions.axes = automatic ? found.axes() : fillOptions.axes;
    fillOptions.followsFrames =
        automatic
            && fillOptions.learns()
            && !fillOptions.links(XycztBox.T)
            && job.image.bounds().size(XycztBox.T) > 1;
    if (fillOptions.links(XycztBox.Z)
        && job.image.bounds().size(XycztBox.Z) > 1
        && Double.isNaN(job.source.scale(0, XycztBox.Z))) {
      job.log.accept("The image has no usable scale along z, so slices count as a pixel apart.");
    }
    fillOptions.ranges = found.ranges(job.image.type());
    if (fillOptions.learns() && found.unknown > 0) {
      job.log.accept("Learning from the image.");
      fillOptions.model =
          ModelTraining.learn(job.image, maskSource, fillOptions, found, job.samples, job.threads);
      fillOptions.followsFrames &= fillOptions.model.frames() > 0;
    }
  }

  private static void writeMask(BlockwiseJob job, BlockMaskSource maskSource, Path output) {
    job.writeMask(
        "inpaint",
        new BlockTiling(job.image, job.samples, false, XycztBox.X, XycztBox.Y, XycztBox.Z),
        maskSource,
        (partial, fingerprint) -> {},
        (block, threads) -> maskSource.in(block),
        maskSource.toString(),
        output);
  }

  private static void requireWork(
      SurveyPass.ImageStatistics found, BlockMaskSource maskSource, PartialOutput partial)
      throws IOException {
    if (found.unknown == 0 && maskSource.isImplicit()) {
      partial.discard();
      throw new BadInputException(
          "There is no mask, and no NaN pixel. Give --mask a Zarr image, one 2D image or ROIs.");
    }
    if (!found.hasKnownPixels()) {
      partial.discard();
      throw new BadInputException(
          "The mask covers the whole image, so there is nothing to fill it from. Mark only the"
              + " damage, or use --invert if the mask is reversed.");
    }
  }
}
