package lacuna.cluster;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import lacuna.cluster.zarr.Box;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/** {@code detect} on an OME-Zarr. It leaves its output whole, or unfinished and resumable. */
public final class Detecting {
  private Detecting() {}

  /**
   * Writes the mask of an image's defects, and returns the entries of a report.
   *
   * @param keys those of {@code Detect Defects...}, with values that have been checked
   */
  public static Map<String, Object> run(
      Job job,
      Map<String, String> keys,
      @Nullable RandomAccessibleInterval<? extends RealType<?>> dark,
      Path output) {
    Search search = new Search(job.image, keys, job.source.isRgb(), job.samples);
    if (dark != null) {
      search.settleDark(dark);
    }
    // The margin is wide, so blocks are too. They are searched a few planes at a time.
    Box chunk = job.image.chunks().cell(0);
    Tiling tiling =
        new Tiling(
            job.image,
            job.samples / 2 * chunk.size(Box.Z) * chunk.size(Box.T),
            search.colour,
            Box.X,
            Box.Y);
    Job.Preparation settle = (draft, stamp) -> settle(job, search, draft, stamp);
    Map<String, Object> entries =
        job.writeMask(
            "detect", tiling, new Marks(job.image), settle, search, search.toString(), output);
    job.log.accept("Defective pixels, over all planes: " + entries.get("marked_pixels") + ".");
    return entries;
  }

  private static void settle(Job job, Search search, Draft draft, long stamp) throws IOException {
    Tiling tiling = new Tiling(job.image, job.samples, false, Box.X, Box.Y);
    if (search.lacksFullScale() || search.seeksDroppedPlanes()) {
      Contrast.Sums sums =
          job.run("Measuring brightness", new Contrast(job.image, tiling, stamp), draft);
      if (search.lacksFullScale()) {
        search.settleFullScale(sums.highest);
      }
      if (search.seeksDroppedPlanes()) {
        Contrast contrast = new Contrast(job.image, tiling, stamp, sums.means());
        search.settleDropped(sums.means(), job.run("Measuring contrast", contrast, draft).means());
      }
    }
    if (search.seeksFixedDefects()) {
      search.settleFixed(
          job.run("Averaging planes", new Sensor(job.image, search, stamp), draft).runs);
    }
  }
}
