package lacuna.blockwise.detect;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.BlockwiseJob;
import lacuna.blockwise.PartialOutput;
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
   * @param keys those of {@code Detect Defects...}, with values that have been checked
   */
  public static Map<String, Object> run(
      BlockwiseJob job,
      Map<String, String> keys,
      @Nullable RandomAccessibleInterval<? extends RealType<?>> dark,
      Path output) {
    BlockDefectSearch search =
        new BlockDefectSearch(job.image, keys, job.source.isRgb(), job.samples);
    if (dark != null) {
      search.settleDark(dark);
    }
    // The margin is wide, so blocks are too. They are searched a few planes at a time.
    XycztBox chunk = job.image.chunks().cell(0);
    BlockTiling tiling =
        new BlockTiling(
            job.image,
            job.samples / 2 * chunk.size(XycztBox.Z) * chunk.size(XycztBox.T),
            search.colour,
            XycztBox.X,
            XycztBox.Y);
    BlockwiseJob.Preparation settle = (draft, stamp) -> settle(job, search, draft, stamp);
    Map<String, Object> entries =
        job.writeMask(
            "detect",
            tiling,
            new BlockMaskSource(job.image),
            settle,
            search,
            search.toString(),
            output);
    job.log.accept("Defective pixels, over all planes: " + entries.get("marked_pixels") + ".");
    return entries;
  }

  private static void settle(
      BlockwiseJob job, BlockDefectSearch search, PartialOutput draft, long stamp)
      throws IOException {
    BlockTiling tiling = new BlockTiling(job.image, job.samples, false, XycztBox.X, XycztBox.Y);
    if (search.lacksFullScale() || search.seeksDroppedPlanes()) {
      PlaneContrastPass.Sums sums =
          job.run("Measuring brightness", new PlaneContrastPass(job.image, tiling, stamp), draft);
      if (search.lacksFullScale()) {
        search.settleFullScale(sums.highest);
      }
      if (search.seeksDroppedPlanes()) {
        PlaneContrastPass contrast = new PlaneContrastPass(job.image, tiling, stamp, sums.means());
        search.settleDropped(sums.means(), job.run("Measuring contrast", contrast, draft).means());
      }
    }
    if (search.seeksFixedDefects()) {
      search.settleFixed(
          job.run("Averaging planes", new FixedDefectPass(job.image, search, stamp), draft).runs);
    }
  }
}
