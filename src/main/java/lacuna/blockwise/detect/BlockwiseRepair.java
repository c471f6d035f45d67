package lacuna.blockwise.detect;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.BlockwiseJob;
import lacuna.blockwise.BoxMasks;
import lacuna.blockwise.PartialOutput;
import lacuna.blockwise.SerializableCommand;
import lacuna.blockwise.WriteTotals;
import lacuna.blockwise.fill.BlockwiseInpainting;
import lacuna.commands.InpaintImage;
import lacuna.io.FileSystemErrors;
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.ZarrArray;
import lacuna.io.zarr.ZarrMetadataWriter;
import lacuna.ops.Mask;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/**
 * {@code repair} on an OME-Zarr: marks what is lost, corrects a copy if any gain is wrong, and
 * fills. The mask and the copy lie in OUT.defects.partial until the result is whole, so every step
 * resumes.
 */
public final class BlockwiseRepair {
  private BlockwiseRepair() {}

  /** Returns the name under which the steps before the fill keep their work. */
  public static Path intermediatePath(Path output) {
    return output.resolveSibling(output.getFileName() + ".defects");
  }

  /**
   * Repairs an image, and returns the entries of a report.
   *
   * @param command {@code Repair Defects...} with its options
   * @param filledMask where to write the mask of the filled pixels, if anywhere
   * @param correctedMask where to write that of the corrected pixels, if there are any
   */
  public static Map<String, Object> run(
      BlockwiseJob job,
      SerializableCommand command,
      @Nullable RandomAccessibleInterval<? extends RealType<?>> dark,
      Path output,
      @Nullable Path filledMask,
      @Nullable Path correctedMask) {
    BlockDefectSearch search = BlockwiseDetection.search(job, command, dark);
    BlockTiling tiling = BlockwiseDetection.tiling(job);
    try (PartialOutput steps = job.open(intermediatePath(output), search.toString())) {
      long fingerprint = job.fingerprint(new BlockMaskSource(job.image), tiling, steps);
      BlockwiseDetection.runGlobalPasses(job, search, steps, fingerprint);
      ZarrArray lost =
          new ZarrMetadataWriter(job.source, steps.work.resolve("lost"), steps.work).maskArray(0);
      WriteTotals found =
          job.mark(Collections.singletonList(lost), tiling, search, steps, fingerprint);
      Map<String, Object> entries = new LinkedHashMap<>();
      job.declareDefects(found, entries);
      entries.put("corrected_pixels", found.corrected);
      OmeZarr corrected = job.source;
      if (found.corrected > 0) {
        corrected = correct(job, search, steps, fingerprint, entries);
        if (correctedMask != null) {
          writeCorrectedMask(job, search, correctedMask);
        }
      }
      BlockMaskSource mask = new BlockMaskSource(corrected.levels().get(0));
      mask.setArray(lost);
      mask.adjust(false, Integer.parseInt(command.invocation().text("grow")));
      SerializableCommand fill =
          new SerializableCommand(InpaintImage.class, command.without("nodata").given());
      BlockwiseJob last = job.asStepOf("repair", entries, corrected);
      entries.putAll(
          BlockwiseInpainting.run(last, fill, mask, null, null, output, filledMask, null));
      steps.discard();
      return entries;
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(output, e);
    }
  }

  private static OmeZarr correct(
      BlockwiseJob job,
      BlockDefectSearch search,
      PartialOutput steps,
      long fingerprint,
      Map<String, Object> entries)
      throws IOException {
    List<ZarrArray> sources = job.source.levels();
    List<ZarrArray> targets =
        job.levels(level -> sources.get(level).at(job.source.folder(steps.image, level)));
    CorrectionPass pass =
        new CorrectionPass(job.image, targets.get(0), BlockwiseDetection.tiling(job), search);
    job.write("Correcting", pass, sources, targets, steps, fingerprint);
    new ZarrMetadataWriter(job.source, steps.image, steps.work)
        .writeCopy(targets, job.provenance("correct", entries));
    job.log.accept("Corrected pixels, over all planes: " + entries.get("corrected_pixels") + ".");
    return new OmeZarr(steps.image);
  }

  private static void writeCorrectedMask(BlockwiseJob job, BlockDefectSearch search, Path output) {
    job.writeMask(
        "repair",
        BlockwiseDetection.tiling(job),
        new BlockMaskSource(job.image),
        (partial, fingerprint) -> {},
        (block, threads) -> {
          Mask.Builder mask = Mask.builder(block.size());
          search.eachLayer(
              block,
              threads,
              (layer, found) -> BoxMasks.add(found.corrected(), layer.box(), mask, block));
          return mask.build();
        },
        search.toString(),
        output);
  }
}
