package lacuna.solver.longrange;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import lacuna.core.ArrayShape;
import lacuna.core.PixelBox;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.solver.MaskedVolume;

/**
 * Predicts holes tile by tile, each as a combination of the places within {@link #REACH} whose
 * surroundings are most like its own. The tiles' predictions are blended under Gaussians, in a
 * fixed order, so threads do not change the result.
 */
public final class LongRangePredictor {
  /** How far from a tile matches are sought, at most. */
  public static final int REACH = 160;

  private static final int MATCHES = 24;
  private static final int PLANES = 2;
  private static final int BATCHES_AT_ONCE = 32;

  // How many known pixels judge a match in the search, in the refinement and in the regression.
  private static final int FEW = 50;
  private static final int MORE = 200;
  private static final int MOST = 800;

  /** With fewer known pixels around it, a tile is not predicted. */
  private static final int LEAST = 16;

  /** The weight of the pilot, to which the prediction returns away from the tiles. */
  private static final double PILOT_WEIGHT = 1e-3;

  private static final int SIDE = 2 * HoleTile.SPREAD + 1;
  private static final double[] TAPER =
      new ArrayShape(SIDE, SIDE)
          .product(
              (axis, i) ->
                  Math.exp(-Math.pow((i - HoleTile.SPREAD) / (0.55 * HoleTile.SIDE), 2) / 2));

  private final MaskedVolume volume;
  private final SparseValues pilot;
  private final int[] size;

  /** Takes a volume, and a first estimate of the pixels that any of its channels lacks. */
  public LongRangePredictor(MaskedVolume volume, SparseValues pilot) {
    this.volume = volume;
    this.pilot = pilot;
    size = volume.size();
  }

  /**
   * Predicts some missing pixels, and the holes' rims near them, where there is data to compare.
   *
   * @param widths the width of the hole at each target, by its number in raster order
   */
  public LongRangePrediction predict(
      RunLengthMask targets, IntToDoubleFunction widths, RunContext run) {
    List<List<HoleTile>> batches = HoleTile.batches(targets, widths);
    RunLengthMask support = support(batches);
    int channels = volume.channels();
    int count = Math.toIntExact(support.pixels());
    SparseValues sums = new SparseValues(support, new double[2 * channels][count]);
    double[] totals = new double[count];
    for (int done = 0; done < batches.size(); done += BATCHES_AT_ONCE) {
      List<List<HoleTile>> some =
          batches.subList(done, Math.min(batches.size(), done + BATCHES_AT_ONCE));
      double[][][][] predictions = new double[some.size()][][][];
      WorkerPool pool = run.pool();
      if (some.size() < 2 * pool.threads()) {
        Arrays.setAll(predictions, i -> predict(some.get(i), pool));
      } else {
        pool.each(some.size(), (i, worker) -> predictions[i] = predict(some.get(i), pool.solo()));
      }
      for (int i = 0; i < predictions.length; i++) {
        for (int k = 0; k < predictions[i].length; k++) {
          add(some.get(i).get(k), predictions[i][k], sums, totals);
        }
      }
      run.progress((double) (done + some.size()) / batches.size());
    }
    MaskedVolume.Access access = volume.access();
    double[] line = new double[size[0]];
    for (int c = 0; c < channels; c++) {
      for (int r = 0, index = 0; r < support.count(); r++) {
        pilot.readOver(access, c, support.row(r), support.start(r), support.length(r), line);
        for (int i = 0; i < support.length(r); i++, index++) {
          double change = sums.values[c][index] - totals[index] * line[i];
          sums.values[c][index] = change / (totals[index] + PILOT_WEIGHT);
          sums.values[channels + c][index] /= Math.max(totals[index], Double.MIN_NORMAL);
        }
      }
    }
    Arrays.setAll(totals, index -> totals[index] / (totals[index] + PILOT_WEIGHT));
    return new LongRangePrediction(
        new SparseValues(support, Arrays.copyOf(sums.values, channels)),
        new SparseValues(support, Arrays.copyOfRange(sums.values, channels, 2 * channels)),
        new SparseValues(support, new double[][] {totals}));
  }

  /** Returns the pixels of the holes and their rims that some tile reaches. */
  private RunLengthMask support(List<List<HoleTile>> batches) {
    RunLengthMask.Builder reached = new RunLengthMask.Builder(size);
    for (List<HoleTile> batch : batches) {
      for (HoleTile tile : batch) {
        int left = tile.centre(0) - HoleTile.SPREAD;
        int top = tile.centre(1) - HoleTile.SPREAD;
        for (int y = Math.max(0, top); y < Math.min(size[1], top + SIDE); y++) {
          reached.add(tile.plane * size[1] + y, left, left + SIDE);
        }
      }
    }
    return reached.build().intersect(StencilShape.diamond(size.length, 1).dilate(pilot.pixels));
  }

  private void add(HoleTile tile, double[][] prediction, SparseValues sums, double[] totals) {
    int left = tile.centre(0) - HoleTile.SPREAD;
    int top = tile.centre(1) - HoleTile.SPREAD;
    for (int y = Math.max(0, top);
        prediction.length > 0 && y < Math.min(size[1], top + SIDE);
        y++) {
      int shift = (y - top) * SIDE - left;
      sums.forEachRun(
          tile.plane * size[1] + y,
          left,
          SIDE,
          (row, x, length, index) -> {
            for (int i = 0; i < length; i++) {
              totals[index + i] += TAPER[shift + x + i];
              for (int c = 0; c < prediction.length; c++) {
                sums.values[c][index + i] += TAPER[shift + x + i] * prediction[c][shift + x + i];
              }
            }
          });
    }
  }

  /**
   * Returns what {@link TileRegression#predict} gives for each tile, or nothing if it has no match.
   */
  private double[][][] predict(List<HoleTile> tiles, WorkerPool pool) {
    double width = tiles.stream().mapToDouble(tile -> tile.width).max().orElse(0);
    int reach = (int) Math.min(REACH, 48 + 8 * width);
    int radius = TileContext.radius(0.75 * width);
    int margin = Math.max(HoleTile.SPREAD, radius) + TileMatcher.CLEARANCE;
    IntFunction<IntStream> centres = axis -> tiles.stream().mapToInt(tile -> tile.centre(axis));
    PixelBox box =
        new PixelBox(
            2,
            axis -> Math.max(0, centres.apply(axis).min().orElse(0) - reach) - margin,
            axis -> Math.min(size[axis], centres.apply(axis).max().orElse(0) + reach) + margin);
    SearchWindow window = new SearchWindow(volume, pilot, box, planesAround(tiles.get(0).plane));
    double[][][] predictions = new double[tiles.size()][][];
    Queue<TileMatcher> matchers = new ConcurrentLinkedQueue<>();
    pool.each(
        predictions.length,
        (k, worker) -> {
          TileMatcher free = matchers.poll();
          TileMatcher matcher = free != null ? free : new TileMatcher(window, reach);
          predictions[k] = predict(tiles.get(k), window, radius, matcher);
          matchers.add(matcher);
        });
    return predictions;
  }

  private static double[][] predict(
      HoleTile tile, SearchWindow window, int radius, TileMatcher matcher) {
    TileContext.Weights around =
        new TileContext.Weights(
            window, tile.centre(0) - window.left, tile.centre(1) - window.top, radius);
    TileContext few = new TileContext(around, FEW);
    List<TileMatch> matches =
        few.count < LEAST
            ? Collections.emptyList()
            : matcher.find(few, new TileContext(around, MORE), MATCHES);
    return matches.isEmpty()
        ? new double[0][]
        : new TileRegression(window, new TileContext(around, MOST), matches).predict();
  }

  /** Returns a plane, and then those near it along each axis. */
  private int[] planesAround(int plane) {
    ArrayShape planes = ArrayShape.of(size.length, axis -> axis < 2 ? 1 : size[axis]);
    IntStream.Builder near = IntStream.builder().add(plane);
    for (int axis = 2; axis < size.length; axis++) {
      for (int step = -PLANES; step <= PLANES; step++) {
        int position = planes.coordinate(plane, axis) + step;
        if (step != 0 && position >= 0 && position < size[axis]) {
          near.add(plane + step * planes.stride[axis]);
        }
      }
    }
    return near.build().toArray();
  }
}
