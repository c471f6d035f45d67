package lacuna.detect;

import java.util.Arrays;
import java.util.List;
import lacuna.core.OrderStatistics;
import lacuna.core.PlaneFunction;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.detect.SceneDrift.FramePair;

/**
 * Finds specks, fibres and their shadows, which stay while the scene moves. They are certain only
 * if the whole scene drifts past them: where just some things move, the others may be part of it.
 */
final class DustDetector implements DefectDetector {
  private static final int FEWEST_FRAMES = 4;
  private static final int MOST_FRAMES = 32;

  /** The frames are binned until together they have at most this many pixels. */
  private static final int MOST_PIXELS = 12 << 20;

  /** Under a speck that lets less than this share through, the data counts as lost. */
  private static final double OPAQUE = 0.4;

  @Override
  public void search(SearchedImage image, DefectFindings findings, RunContext run) {
    int[][] films = image.groups.sequences();
    boolean searched = false;
    for (int k = 0; k < films.length && Math.min(image.width, image.height) >= 32; k++) {
      int[] film =
          Arrays.stream(films[k]).filter(plane -> !image.excluded.get(plane).isAll()).toArray();
      searched |= film.length >= FEWEST_FRAMES && search(image, film, findings, run.pool());
      run.progress((k + 1.0) / films.length);
    }
    if (!searched && findings.named) {
      findings.notes.add(
          "Dust can be told from the scene only in a film of "
              + FEWEST_FRAMES
              + " frames or more in which the scene moves.");
    }
  }

  /** Searches a film, and returns whether its scene moves. */
  private static boolean search(
      SearchedImage image, int[] film, DefectFindings findings, WorkerPool pool) {
    int count = Math.min(MOST_FRAMES, film.length);
    double likeness =
        Math.min(
            BlankFrameScan.correlation(image, film[0], film[film.length - 1]),
            BlankFrameScan.correlation(image, film[0], film[film.length / 2]));
    if (!(likeness < 0.9)) {
      return false;
    }
    int bin = (int) Math.ceil(Math.sqrt((double) image.width * image.height * count / MOST_PIXELS));
    double[][][] frames =
        logarithms(image, film, count, (film.length - 1.0) / (count - 1), bin, pool);
    List<FramePair> pairs = new SceneDrift(frames).pairs(pool);
    if (pairs.isEmpty() && film.length >= 2 * count) {
      // Frames that are spread over a long film may no longer overlap.
      double[][][] consecutive = logarithms(image, film, count, 1, bin, pool);
      pairs = new SceneDrift(consecutive).pairs(pool);
      frames = pairs.isEmpty() ? frames : consecutive;
    }
    if (!pairs.isEmpty() || findings.named || (likeness < 0.5 && isMostlyBackground(frames))) {
      FlatFieldEstimate flat = new FlatFieldEstimate(frames, pairs, image.criteria.threshold, pool);
      // Where much of the picture stands still, that is the scene.
      if (flat.shadows.pixels()
          > (pairs.isEmpty() ? 0.12 : 0.4) * flat.field.length * flat.field[0].length) {
        return false;
      }
      report(image, film, flat, bin, findings);
    }
    return true;
  }

  /** Returns whether dark things move over an even, bright ground, as in a bright-field film. */
  private static boolean isMostlyBackground(double[][][] frames) {
    OrderStatistics values = PlaneOperations.statistics(frames[frames.length / 2]);
    return values.at(0.98) - values.median() < 0.5 * (values.median() - values.at(0.02));
  }

  private static double[][][] logarithms(
      SearchedImage image, int[] film, int count, double spacing, int bin, WorkerPool pool) {
    double[][][] frames = new double[count][][];
    pool.each(
        count,
        (t, worker) -> {
          frames[t] = PlaneOperations.readBinned(image, film[(int) Math.round(t * spacing)], bin);
          for (double[] row : frames[t]) {
            Arrays.setAll(
                row,
                x ->
                    row[x] >= 0 && row[x] + image.step > 0
                        ? Math.log(Math.max(row[x], image.step / 2))
                        : Double.NaN);
          }
        });
    return frames;
  }

  private static void report(
      SearchedImage image, int[] film, FlatFieldEstimate flat, int bin, DefectFindings findings) {
    RunLengthMask.Builder certain = new RunLengthMask.Builder(flat.shadows.size());
    StencilShape.components(flat.shadows).stream()
        .filter(shadow -> findings.named || flat.isCertain(shadow))
        .forEach(certain::add);
    // Where much is doubtful, the scene does not move as one, and the rest is doubtful too.
    RunLengthMask taken = certain.build();
    taken = 3 * taken.pixels() < 2 * flat.shadows.pixels() ? taken.minus(taken) : taken;
    RunLengthMask shadows = PlaneOperations.enlarged(taken, bin, image);
    RunLengthMask left = PlaneOperations.enlarged(flat.shadows.minus(taken), bin, image);
    PlaneFunction field = PlaneOperations.unbinned(flat.field, bin);
    RunLengthMask dark =
        PlaneOperations.mask(
            flat.field[0].length, flat.field.length, (x, y) -> flat.field[y][x] < Math.log(OPAQUE));
    RunLengthMask opaque =
        PlaneOperations.enlarged(StencilShape.disc(1).dilate(dark), bin, image).intersect(shadows);
    ResponseCorrection correction =
        new ResponseCorrection(shadows.minus(opaque), (x, y) -> Math.exp(field.at(x, y)), 0);
    for (int plane : film) {
      findings.add(plane, correction);
      findings.add(plane, opaque, true);
      findings.doubtful.add(plane, left);
    }
  }
}
