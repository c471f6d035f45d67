package lacuna.cluster;

import java.util.Arrays;
import java.util.BitSet;
import lacuna.cluster.zarr.Box;
import lacuna.cluster.zarr.ZarrArray;
import lacuna.ops.Inpaint;
import lacuna.ops.Mask;
import lacuna.ops.Model;

/** Has {@code auto} or {@code adaptive} learn once, from the part that the survey liked best. */
final class Lesson {
  private Lesson() {}

  static Model learn(
      ZarrArray image, Marks marks, Recipe recipe, Survey.Findings found, long samples) {
    Box sample = found.sample();
    Box bounds = image.bounds();
    Box box = sample.volume() > 0 ? sample : mixed(image, marks, samples);
    // A block may be a single plane, while the fill will draw on its neighbours.
    long[] margin = recipe.margin();
    box = box.grow(margin).intersect(bounds);
    Mask mask = marks.in(box);
    while (box.volume() > samples || mask.count() > samples / 16) {
      Box smaller = half(box, mask);
      if (smaller.equals(box)) {
        break;
      }
      mask = Masks.crop(mask, box, smaller);
      box = smaller;
    }
    if (!recipe.vectorial) {
      mask = lend(mask, box, found.damaged);
    }
    int threads = Runtime.getRuntime().availableProcessors();
    return Inpaint.learn(recipe.method, image.read(box).img(), mask, recipe.options(box, threads));
  }

  /**
   * Lends the damage in a box to each channel that has its own only elsewhere. Nothing is learned
   * about a channel without damage, and its blocks would then each learn for themselves.
   */
  static Mask lend(Mask mask, Box box, boolean[] damaged) {
    BitSet present = Masks.channels(mask, box);
    Mask any = Masks.flatten(mask, box);
    Mask.Builder lent = Mask.builder(box.size());
    for (int c = 0; c < damaged.length; c++) {
      if (damaged[c] && !present.get(c)) {
        Masks.add(any, box.with(Box.C, c, c + 1), lent, box);
      }
    }
    return mask.union(lent.build());
  }

  /** Returns a block with known pixels beside one without, for when no block has both kinds. */
  private static Box mixed(ZarrArray image, Marks marks, long samples) {
    Tiling tiling = new Tiling(image, samples, true, Box.X, Box.Y, Box.Z);
    for (long i = 0; i < tiling.blocks().count(); i++) {
      Box box = tiling.blocks().cell(i).grow(1, 1, 0, 1, 1).intersect(image.bounds());
      long count = marks.in(box).count();
      if (count > 0 && count < box.volume()) {
        return box;
      }
    }
    return tiling.blocks().cell(0);
  }

  /** Returns the half, or the middle, of a box's longest side that best mixes damage and data. */
  private static Box half(Box box, Mask mask) {
    int axis =
        Arrays.stream(new int[] {Box.X, Box.Y, Box.Z, Box.T})
            .reduce(Box.X, (a, b) -> box.size(b) > box.size(a) ? b : a);
    long length = box.size(axis) / 2;
    Box best = box;
    long most = 0;
    for (long offset : new long[] {length / 2, 0, box.size(axis) - length}) {
      Box part = box.with(axis, box.start(axis) + offset, box.start(axis) + offset + length);
      long unknown = length < 16 ? 0 : Masks.crop(mask, box, part).count();
      long score = Math.min(unknown, part.volume() - unknown);
      if (score > most) {
        most = score;
        best = part;
      }
    }
    return best;
  }
}
