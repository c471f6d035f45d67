package lacuna.region;

import java.util.Arrays;
import java.util.function.IntPredicate;
import lacuna.core.IntensityRange;
import lacuna.core.OrderStatistics;
import lacuna.core.RowBands;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.solver.MaskedVolume;

/**
 * Measures the lowest and the highest known value around each hole, so that the {@link
 * HolePartitioner} can group small holes of like brightness and contrast.
 */
final class RimRanges {
  /** Holes are solved together only if their ranges differ by at most 2 to this power. */
  private static final int OCTAVES = 2;

  private final MaskedVolume volume;

  /** The extremes of each hole, at its first run. Those at its other runs are only their own. */
  private final float[] lows;

  private final float[] highs;
  private double origin;
  private double unit = 1;

  /**
   * Measures some holes.
   *
   * @param root the first run of each run's hole
   * @param measured whether to measure the hole that has a first run
   */
  RimRanges(
      MaskedVolume volume,
      RunLengthMask missing,
      StencilShape stencil,
      int[] root,
      IntPredicate measured,
      WorkerPool pool) {
    this.volume = volume;
    lows = new float[root.length];
    highs = new float[root.length];
    Arrays.fill(lows, Float.POSITIVE_INFINITY);
    Arrays.fill(highs, Float.NEGATIVE_INFINITY);
    new RowBands(missing)
        .each(
            pool,
            (band, from, to) -> {
              RimReader reader = new RimReader(missing, stencil);
              RowBands.forRuns(
                  from,
                  to,
                  run -> {
                    if (measured.test(root[run])) {
                      reader.readAround(run);
                    }
                  });
            });
    for (int run = 0; run != root.length; run++) {
      lows[root[run]] = Math.min(lows[root[run]], lows[run]);
      highs[root[run]] = Math.max(highs[root[run]], highs[run]);
    }
    calibrate(root);
  }

  /** Notes the extremes around each run by itself, since threads may share a hole. */
  private final class RimReader implements StencilShape.SpanConsumer {
    private final MaskedVolume.Access access = volume.access();
    private final double[] line;
    private final RunLengthMask missing;
    private final StencilShape stencil;
    private int run;

    RimReader(RunLengthMask missing, StencilShape stencil) {
      this.missing = missing;
      this.stencil = stencil;
      line = new double[missing.size(0)];
    }

    void readAround(int run) {
      this.run = run;
      stencil.forEachSpanAround(missing, run, this);
    }

    @Override
    public void accept(int row, int start, int end) {
      for (int c = 0; c < volume.channels(); c++) {
        access.read(c, row, start, end - start, line);
        volume.missing(c).blank(row, start, end - start, line);
        IntensityRange range = IntensityRange.of(line, end - start);
        lows[run] = Math.min(lows[run], (float) range.low());
        highs[run] = Math.max(highs[run], (float) range.high());
      }
    }
  }

  /**
   * Takes the typical rim as the origin and the unit, so that classes do not depend on the image's
   * gain and offset.
   */
  private void calibrate(int[] root) {
    OrderStatistics levels = new OrderStatistics();
    OrderStatistics widths = new OrderStatistics();
    for (int i = 0; i < lows.length; i++) {
      if (root[i] == i && highs[i] > lows[i]) {
        levels.add(lows[i]);
        widths.add((double) highs[i] - lows[i]);
      }
    }
    // The typical rim lies well inside its class, where rounding cannot move it to another.
    unit = widths.count() == 0 ? 1 : 0.47 * widths.median();
    origin = widths.count() == 0 ? 0 : levels.median() - 1.87 * unit;
  }

  /**
   * Returns a key that two holes share only if their ranges are about as wide, and near each other.
   */
  long classOf(int hole) {
    double width = Math.max(((double) highs[hole] - lows[hole]) / unit, 1e-6);
    int exponent = Math.floorDiv(Math.getExponent(width), OCTAVES) + 1;
    return ((long) Math.floor(Math.scalb((lows[hole] - origin) / unit, -OCTAVES * exponent)) << 12)
        + exponent;
  }
}
