package lacuna.region;

import java.util.Arrays;
import lacuna.core.IntensityRange;
import lacuna.solver.MaskedVolume;

/**
 * Brings coupled channels onto comparable scales. A channel with a small share of their joint range
 * would otherwise be lost in the others' rounding and stopping rule, and follow their edges.
 */
final class ChannelBalance {
  /** A channel with less than this share of the widest one's range is amplified up to it. */
  private static final double LEAST_SHARE = 0.25;

  /** Channels stay as they are while their joint range is at most so many times the narrowest. */
  private static final double TOLERATED = 8;

  private final double[] gains;
  private final double[] shifts;

  /** Creates the balance that changes nothing. */
  ChannelBalance(int channels) {
    gains = new double[channels];
    shifts = new double[channels];
    Arrays.fill(gains, 1);
  }

  static ChannelBalance of(IntensityRange... ranges) {
    ChannelBalance balance = new ChannelBalance(ranges.length);
    IntensityRange joint = IntensityRange.EMPTY;
    double widest = 0;
    double narrowest = Double.POSITIVE_INFINITY;
    for (IntensityRange range : ranges) {
      joint = joint.union(range);
      if (range.high() > range.low()) {
        widest = Math.max(widest, range.span());
        narrowest = Math.min(narrowest, range.span());
      }
    }
    for (int c = 0; joint.span() > TOLERATED * narrowest && c < ranges.length; c++) {
      balance.gains[c] =
          ranges[c].high() > ranges[c].low()
              ? Math.max(1, LEAST_SHARE * widest / ranges[c].span())
              : 1;
      balance.shifts[c] = -balance.gains[c] * ranges[c].offset();
    }
    return balance;
  }

  boolean isNeutral(int channel) {
    return gains[channel] == 1 && shifts[channel] == 0;
  }

  double gain(int channel) {
    return gains[channel];
  }

  double apply(int channel, double value) {
    return gains[channel] * value + shifts[channel];
  }

  IntensityRange apply(int channel, IntensityRange range) {
    return new IntensityRange(apply(channel, range.low()), apply(channel, range.high()));
  }

  /** Returns an access that reads and writes on the balanced scale. */
  MaskedVolume.Access over(MaskedVolume.Access access) {
    boolean neutral = true;
    for (int c = 0; c < gains.length; c++) {
      neutral &= isNeutral(c);
    }
    if (neutral) {
      return access;
    }
    return new MaskedVolume.Access() {
      @Override
      public void read(int channel, int row, int x, int length, double[] target) {
        access.read(channel, row, x, length, target);
        for (int i = 0; !isNeutral(channel) && i < length; i++) {
          target[i] = apply(channel, target[i]);
        }
      }

      @Override
      public void write(int channel, int row, int x, int length, double[] source) {
        for (int i = 0; !isNeutral(channel) && i < length; i++) {
          source[i] = (source[i] - shifts[channel]) / gains[channel];
        }
        access.write(channel, row, x, length, source);
      }
    };
  }
}
