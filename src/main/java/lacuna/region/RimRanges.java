package lacuna.region;

import java.util.Arrays;
import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.solver.MaskedVolume;

/** The range of the known pixels that a stencil reaches from each hole. */
final class RimRanges implements StencilShape.SpanConsumer {
  /** The ranges of one class differ by at most 2 to this power. */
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
   * Returns a key that two holes share only if their ranges are about as wide, and near each other.
   */
  long classOf(int hole) {
    double width = Math.max((double) highs[hole] - lows[hole], Math.ulp(lows[hole]));
    int exponent = Math.floorDiv(Math.getExponent(width), OCTAVES) + 1;
    return ((long) Math.floor(Math.scalb((double) lows[hole], -OCTAVES * exponent)) << 12)
        + exponent;
  }
}
