package lacuna.detect;

import java.util.Arrays;
import lacuna.core.RunLengthMask;

/** A mask for each plane of an image. Many threads may add to it. */
final class PlaneMaskList {
  private final RunLengthMask empty;
  private final RunLengthMask[] masks;

  PlaneMaskList(int width, int height, int planes) {
    empty = new RunLengthMask.Builder(width, height).build();
    masks = new RunLengthMask[planes];
    Arrays.fill(masks, empty);
  }

  synchronized RunLengthMask get(int plane) {
    return masks[plane];
  }

  synchronized void add(int plane, RunLengthMask more) {
    masks[plane] = masks[plane].isEmpty() ? more : masks[plane].union(more);
  }

  void add(PlaneMaskList other) {
    for (int plane = 0; plane < masks.length; plane++) {
      add(plane, other.get(plane));
    }
  }

  /** Returns what is set in any of some planes. */
  RunLengthMask union(int... planes) {
    return Arrays.stream(planes).mapToObj(this::get).reduce(RunLengthMask::union).orElse(empty);
  }

  /** Returns one mask on a grid of all planes, in which the planes of a picture are alike. */
  RunLengthMask stacked(int[][] pictures, int... size) {
    RunLengthMask[] shared = new RunLengthMask[masks.length];
    for (int[] picture : pictures) {
      RunLengthMask mask = union(picture);
      Arrays.stream(picture).forEach(plane -> shared[plane] = mask);
    }
    RunLengthMask.Builder all = new RunLengthMask.Builder(size);
    for (int plane = 0; plane < shared.length; plane++) {
      RunLengthMask mask = shared[plane];
      for (int run = 0; run < mask.count(); run++) {
        all.add(plane * size[1] + mask.row(run), mask.start(run), mask.end(run));
      }
    }
    return all.build();
  }
}
