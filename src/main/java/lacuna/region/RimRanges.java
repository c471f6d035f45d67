package lacuna.region;

import java.util.Arrays;
import lacuna.core.IntensityRange;
import lacuna.core.OrderStatistics;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.solver.MaskedVolume;

/** The range of the known pixels that a stencil reaches from each hole. */
final class RimRanges implements StencilShape.SpanConsumer {
  /** Holes are solved together only if their ranges differ by at most 2 to this power. */
  private static final int OCTAVES = 2;

  private final MaskedVolume volume;
  private final MaskedVolume.Access access;
  private final RunLengthMask missing;
  private final StencilShape stencil;
  private final double[] line;

  /** The extremes of each hole, by its first run. */
  private final float[] lows;

  private final float[] highs;
  private int hole;
  private double origin;
  private double unit = 1;

  RimRanges(MaskedVolume volume, RunLengthMask missing, StencilShape stencil) {
    this.volume = volume;
    this.missing = missing;
    this.stencil = stencil;
    access = volume.access();
    line = new double[missing.size(0)];
    lows = new float[missing.count()];
    highs = new float[missing.count()];
    Arrays.fill(lows, Float.POSITIVE_INFINITY);
    Arrays.fill(highs, Float.NEGATIVE_INFINITY);
  }

  /** Takes the surroundings of one of a hole's runs into its range. */
  void widen(int hole, int run) {
    this.hole = hole;
    stencil.forEachSpanAround(missing, run, this);
  }

  @Override
  public void accept(int row, int start, int end) {
    for (int c = 0; c < volume.channels(); c++) {
      access.read(c, row, start, end - start, line);
      volume.missing(c).blank(row, start, end - start, line);
      IntensityRange range = IntensityRange.of(line, end - start);
      lows[hole] = Math.min(lows[hole], (float) range.low());
      highs[hole] = Math.max(highs[hole], (float) range.high());
    }
  }

  /**
   * Takes the typical rim as the origin and the unit, so that classes do not depend on the image's
   * gain and offset. Call it when all ranges are complete.
   */
  void calibrate() {
    OrderStatistics levels = new OrderStatistics();
    OrderStatistics widths = new OrderStatistics();
    for (int i = 0; i < lows.length; i++) {
      if (highs[i] > lows[i]) {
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
