package lacuna.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.detect.gaps.DataBarDetector;
import lacuna.detect.lines.LineDetector;
import lacuna.detect.spots.SpotDetector;
import lacuna.region.AxisLayout;

/**
 * Finds the flaws of a camera, which lie in the same place in every plane of a channel. It searches
 * the {@linkplain StackProjection mean} of a sample of those planes, or of dark frames.
 */
final class SensorSurvey {
  /** The fewest planes in which a flaw can be seen to recur. */
  private static final int FEWEST = 4;

  /** A sample has about so many pixels, but from 12 to 48 planes. */
  private static final long SAMPLE_PIXELS = 50 << 20;

  /** A plane with more pixels is a mosaic of many frames, in which a flaw has no one place. */
  private static final long LARGEST_SENSOR = 1 << 26;

  private final TileGrid grid;
  private final DefectCriteria criteria;

  SensorSurvey(TileGrid grid, DefectCriteria criteria) {
    this.grid = grid;
    this.criteria = criteria;
  }

  /** Returns the flaws that recur in the planes of a separate channel. */
  List<Finding> ofChannel(WindowSource image, PlaneGroups groups, int channel, RunContext run) {
    boolean telling =
        groups.planesPerChannel() >= FEWEST && (long) grid.width * grid.height <= LARGEST_SENSOR;
    boolean sought =
        criteria.seeks(DefectKind.SPOTS)
            || criteria.seeks(DefectKind.LINES)
            || criteria.seeks(DefectKind.GAPS);
    return sought && (telling || criteria.fixed)
        ? search(image, groups, channel, groups.planesOf(channel), criteria, run)
        : new ArrayList<>();
  }

  /** Returns the flaws in dark frames, as findings in some planes. */
  List<Finding> ofDarkFrames(WindowSource frames, int[] planes, RunContext run) {
    requireSize("dark frame", frames.width, frames.height);
    DefectCriteria inDark = criteria.copy();
    // A dark frame holds no signal, and its offsets say nothing of a pixel's gain.
    inDark.find(criteria.seeks(DefectKind.SPOTS) ? "auto,spots" : "auto");
    inDark.includeInAuto(criteria.seeks(DefectKind.SPOTS), DefectKind.SPOTS);
    inDark.includeInAuto(criteria.seeks(DefectKind.LINES), DefectKind.LINES, DefectKind.GAPS);
    inDark.fixed = true;
    inDark.corrects = false;
    AxisLayout layout = new AxisLayout(new long[] {1, 1, frames.planes}, "XYT");
    return search(frames, new PlaneGroups(layout, frames.planes, false), 0, planes, inDark, run);
  }

  /** Returns a camera's flaws, whose planes are its channels, in all planes of those channels. */
  List<Finding> ofCamera(List<Finding> flaws, PlaneGroups groups, int planes) {
    Map<String, int[]> shared = new HashMap<>();
    List<Finding> findings = new ArrayList<>();
    for (Finding flaw : flaws) {
      requireSize("camera's map", flaw.lost().size(0), flaw.lost().size(1));
      int[] own =
          shared.computeIfAbsent(
              Arrays.toString(flaw.planes()),
              key ->
                  IntStream.range(0, planes)
                      .filter(plane -> flaw.isIn(groups.channel(plane)))
                      .toArray());
      if (own.length > 0) {
        findings.add(flaw.movedTo(own, groups::channel));
      }
    }
    return findings;
  }

  private void requireSize(String name, int width, int height) {
    if (width != grid.width || height != grid.height) {
      throw new RefusedInputException(
          ("The " + name + " is " + width + "x" + height)
              + (" but the image is " + grid.width + "x" + grid.height)
              + (". Use a "
                  + name
                  + " from the same region of the sensor, with the same binning."));
    }
  }

  private List<Finding> search(
      WindowSource image,
      PlaneGroups groups,
      int channel,
      int[] planes,
      DefectCriteria sought,
      RunContext run) {
    long affordable = Math.max(12, Math.min(48, SAMPLE_PIXELS / ((long) grid.width * grid.height)));
    int count = groups.planesPerChannel();
    int[][] sample = new int[(int) Math.min(count, affordable)][];
    Arrays.setAll(
        sample, k -> groups.picture(channel, (int) ((2L * k + 1) * count / (2L * sample.length))));
    List<Finding> findings = new ArrayList<>();
    for (int tile = 0; tile < grid.count(); tile++) {
      StackProjection mean = new StackProjection(image.crop(grid.window(tile)), sample, run.pool());
      DefectWindow window = new DefectWindow(mean, groups, sought, run.pool(), planes);
      new DataBarDetector().search(window);
      new LineDetector().search(window);
      if (sought.seeks(DefectKind.SPOTS)) {
        SteadyPixelScan.search(mean, window);
        new SpotDetector().search(window);
        reportErratic(mean.erratic, window);
      }
      Finding.place(window.findings, grid, tile, criteria, findings);
      run.progress((tile + 1.0) / grid.count());
    }
    return findings;
  }

  /** A pixel that keeps the highest or the lowest value of all is merely clipped. */
  private static void reportErratic(List<ErraticPixel> pixels, DefectWindow window) {
    float[] range = pixels.isEmpty() ? new float[2] : PlaneOperations.range(window.values);
    for (ErraticPixel pixel : pixels) {
      float value = window.at(pixel.x, pixel.y);
      if (pixel.stuck ? value > range[0] && value < range[1] : !Float.isNaN(value)) {
        window.report(
            new Finding.Builder(
                DefectKind.SPOTS,
                window.mask().add(pixel.y, pixel.x, pixel.x + 1).build(),
                DefectCriteria.logistic(pixel.logOdds),
                pixel.stuck
                    ? "It has the same value in every plane, while its neighbours are noisy."
                    : "It jumps to another level in several planes, while its neighbours do not."));
      }
    }
  }
}
