package lacuna.solver.auto;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;
import lacuna.solver.PhotonStatistics;
import lacuna.solver.adaptive.MissingPixels;

/**
 * Limits a fill to plausible values: the range of the known pixels, widened by half on each side,
 * and no negative value if the image has none. At low counts, raising negative values to 0 would
 * make the fill too bright, so the same amount is subtracted from the other dim pixels nearby.
 */
final class PlausibleValues {
  private static final int TILE = 64;

  /** Only pixels below so many counts are noisy enough to fall below 0 by chance. */
  private static final double FEW_COUNTS = 1;

  private PlausibleValues() {}

  /** Corrects one channel of an estimate at the pixels to fill. */
  static void enforce(MissingPixels gaps, int channel, double[] values) {
    MaskedVolume volume = gaps.volume;
    IntensityRange known = volume.knownRange(channel);
    double zero = volume.zero(channel);
    boolean counts = volume.inliers(channel).low() >= zero;
    double low = Math.max(counts ? zero : Double.NEGATIVE_INFINITY, known.low() - known.span() / 2);
    double high = known.high() + known.span() / 2;
    RunLengthMask wanted = volume.wanted(channel);
    int[] slots = gaps.slotsOf(wanted);
    PhotonStatistics photons = volume.photons(channel);
    if (counts && photons.isPhotonLimited()) {
      for (List<Integer> tile :
          dimTiles(wanted, slots, slot -> photons.counts(values[slot]) < FEW_COUNTS)) {
        clampKeepingSum(values, tile, zero, zero - FEW_COUNTS * photons.quantum);
      }
    }
    for (int slot : slots) {
      values[slot] = Math.max(low, Math.min(high, values[slot]));
    }
  }

  private static Collection<List<Integer>> dimTiles(
      RunLengthMask wanted, int[] slots, IntPredicate isDim) {
    Map<Long, List<Integer>> tiles = new HashMap<>();
    for (int run = 0, k = 0; run < wanted.count(); run++) {
      for (int x = wanted.start(run); x < wanted.end(run); x++, k++) {
        if (isDim.test(slots[k])) {
          long tile = (long) (wanted.row(run) / TILE) << 32 | x / TILE;
          tiles.computeIfAbsent(tile, key -> new ArrayList<>()).add(slots[k]);
        }
      }
    }
    return tiles.values();
  }

  /**
   * Values below the lowest that chance explains are ringing beside an object, and take nothing.
   */
  private static void clampKeepingSum(
      double[] values, List<Integer> slots, double zero, double lowest) {
    double positive = 0;
    double negative = 0;
    for (int slot : slots) {
      positive += Math.max(0, values[slot] - zero);
      negative += values[slot] < lowest ? 0 : Math.max(0, zero - values[slot]);
    }
    double kept = positive > negative ? 1 - negative / positive : 0;
    for (int slot : slots) {
      values[slot] = zero + kept * Math.max(0, values[slot] - zero);
    }
  }
}
