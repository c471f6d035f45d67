package lacuna.solver.auto;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;

/**
 * Chooses the known pixels that cross-validation hides at one {@link ValidationSite}. They are
 * copies of the site's real holes, moved a short way onto known pixels, so that they are as hard to
 * fill as the real ones. Where the damage leaves no room for copies, scattered pixels beside it are
 * hidden instead.
 */
final class HoldoutMasks {
  private static final int TRIES = 24;
  private static final int MOST_ROUNDS = 50;
  private static final double SCATTERED_SHARE = 0.12;

  /** A copy with this share of its pixels clear of other holes is taken at once. */
  private static final double CLEAR = 0.85;

  /** A copy with less than this share clear is dropped: it would be harder than the original. */
  private static final double CROWDED = 0.55;

  private final ValidationSite site;
  private final int[] size;
  private final Random random;
  private final StencilShape clearance;
  private final boolean[] taken;
  private final RunLengthMask.Builder[] heldOut;

  private HoldoutMasks(ValidationSite site, long seed) {
    this.site = site;
    size = site.crop.size();
    random = new Random(seed);
    clearance = size.length == 2 ? StencilShape.disc(2) : StencilShape.diamond(size.length, 1);
    taken = new boolean[site.damage.rows() * size[0]];
    take(site.crop.missingInAnyChannel());
    heldOut = new RunLengthMask.Builder[site.crop.channels()];
    Arrays.setAll(heldOut, c -> new RunLengthMask.Builder(size));
  }

  /** Returns the pixels to hide in each channel: about as many as are damaged, within bounds. */
  static RunLengthMask[] at(ValidationSite site, int fewest, int most, long seed) {
    HoldoutMasks holdout = new HoldoutMasks(site, seed);
    long quota = Math.max(fewest, Math.min(most, site.damage.pixels()));
    if (holdout.copyHoles(quota) < Math.min(quota, site.damage.pixels()) / 5.0) {
      holdout = new HoldoutMasks(site, seed);
      holdout.scatter(most);
    }
    RunLengthMask[] heldOut = new RunLengthMask[site.crop.channels()];
    for (int c = 0; c < heldOut.length; c++) {
      heldOut[c] = holdout.heldOut[c].build().minus(site.crop.missing(c));
      if (heldOut[c].union(site.crop.missing(c)).isAll()) {
        heldOut[c] = new RunLengthMask.Builder(holdout.size).build();
      }
    }
    return heldOut;
  }

  private long copyHoles(long quota) {
    List<RunLengthMask> holes = StencilShape.components(site.damage);
    long placed = 0;
    for (int round = 0; round < MOST_ROUNDS && placed < quota; round++) {
      Collections.shuffle(holes, random);
      long before = placed;
      for (int i = 0; i < holes.size() && placed < quota; i++) {
        placed += copy(holes.get(i));
      }
      if (placed == before) {
        break;
      }
    }
    return placed;
  }

  /** Tries ever longer moves, and takes the first that is clear, or the clearest if it will do. */
  private long copy(RunLengthMask hole) {
    int[] best = new int[size.length];
    long most = 0;
    for (int attempt = 0; attempt < TRIES && most < CLEAR * hole.pixels(); attempt++) {
      int[] move = new int[size.length];
      for (int axis = 0; axis < move.length; axis++) {
        int range =
            Math.min(
                size[axis] / 2, (axis < 2 ? Math.max(8, 2 * site.depth) : 3) * (4 + attempt) / 4);
        move[axis] = random.nextInt(2 * range + 1) - range;
      }
      long clear = countClear(hole.translate(move));
      if (clear > most) {
        most = clear;
        best = move;
      }
    }
    if (most < CROWDED * hole.pixels()) {
      return 0;
    }
    for (int c = 0; c < heldOut.length; c++) {
      heldOut[c].add(hole.intersect(site.crop.missing(c)).translate(best));
    }
    take(hole.translate(best));
    return most;
  }

  private long countClear(RunLengthMask pixels) {
    long clear = 0;
    for (int run = 0; run < pixels.count(); run++) {
      for (int x = pixels.start(run); x < pixels.end(run); x++) {
        clear += taken[pixels.row(run) * size[0] + x] ? 0 : 1;
      }
    }
    return clear;
  }

  private void take(RunLengthMask pixels) {
    RunLengthMask wider = clearance.dilate(pixels);
    for (int run = 0; run < wider.count(); run++) {
      int row = wider.row(run) * size[0];
      Arrays.fill(taken, row + wider.start(run), row + wider.end(run), true);
    }
  }

  private void scatter(int most) {
    RunLengthMask near = clearance.dilate(site.damage).minus(site.damage);
    double share = Math.min(SCATTERED_SHARE, (double) most / Math.max(1, near.pixels()));
    for (int run = 0; run < near.count(); run++) {
      for (int x = near.start(run); x < near.end(run); x++) {
        if (random.nextDouble() < share) {
          for (RunLengthMask.Builder channel : heldOut) {
            channel.add(near.row(run), x, x + 1);
          }
        }
      }
    }
  }
}
