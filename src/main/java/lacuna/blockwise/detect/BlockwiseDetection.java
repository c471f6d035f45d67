package lacuna.blockwise.detect;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.BlockwiseJob;
import lacuna.blockwise.PartialOutput;
import lacuna.blockwise.SerializableCommand;
import lacuna.io.zarr.XycztBox;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/** {@code detect} on an OME-Zarr. It leaves its output whole, or unfinished and resumable. */
public final class BlockwiseDetection {
  private BlockwiseDetection() {}

  /**
   * Writes the mask of an image's defects, and returns the entries of a report.
   *
   * @param command {@code Detect Defects...} with its options
   */
  public static Map<String, Object> run(
      BlockwiseJob job,
      SerializableCommand command,
      @Nullable RandomAccessibleInterval<? extends RealType<?>> dark,
      Path output) {
    BlockDefectSearch search = search(job, command, dark);
    BlockwiseJob.Preparation preparation =
        (partial, fingerprint) -> runGlobalPasses(job, search, partial, fingerprint);
    Map<String, Object> entries =
        job.writeMask(
            "detect",
            tiling(job),
            new BlockMaskSource(job.image),
            preparation,
            search,
            search.toString(),
            output);
    job.log.accept("Defective pixels, over all planes: " + entries.get("marked_pixels") + ".");
    return entries;
  }

  static BlockDefectSearch search(
      BlockwiseJob job,
      SerializableCommand command,
      @Nullable RandomAccessibleInterval<? extends RealType<?>> dark) {
    BlockDefectSearch search = new BlockDefectSearch(job, command);
    if (dark != null) {
      search.searchDarkFrame(dark, job.threads);
    }
    return search;
  }

  /** The margin is wide, so blocks are too. They are searched a few planes at a time. */
  static BlockTiling tiling(BlockwiseJob job) {
    XycztBox chunk = job.image.chunks().cell(0);
    return new BlockTiling(
        job.image,
        job.samples / 2 * chunk.size(XycztBox.Z) * chunk.size(XycztBox.T),
        job.source.isRgb(),
        XycztBox.X,
        XycztBox.Y);
  }

  static void runGlobalPasses(
      BlockwiseJob job, BlockDefectSearch search, PartialOutput partial, long fingerprint)
      throws IOException {
    BlockTiling tiling = new BlockTiling(job.image, job.samples, false, XycztBox.X, XycztBox.Y);
    if (search.lacksFullScale() || search.seeksDroppedPlanes()) {
      PlaneContrastPass.PlaneSums sums =
          job.run(
              "Measuring brightness",
              new PlaneContrastPass(job.image, tiling, fingerprint),
              partial);
      if (search.lacksFullScale()) {
        search.deriveFullScale(sums.highest);
      }
      if (search.seeksDroppedPlanes()) {
        PlaneContrastPass contrast =
            new PlaneContrastPass(job.image, tiling, fingerprint, sums.means());
        search.findDroppedPlanes(
            sums.means(), job.run("Measuring contrast", contrast, partial).means(), job.log);
      }
    }
    if (search.seeksFixedDefects()) {
      search.addFixedDefects(
          job.run("Averaging planes", new FixedDefectPass(job.image, search, fingerprint), partial)
              .runs);
    }
  }
}
