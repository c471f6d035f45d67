package lacuna.blockwise.fill;

import java.util.Arrays;
import java.util.BitSet;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.BoxMasks;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Inpaint;
import lacuna.ops.Mask;
import lacuna.ops.Model;
import lacuna.solver.motion.MotionFill;

/**
 * Has {@code auto} or {@code adaptive} learn once, from the block in which the {@link SurveyPass}
 * found the most damage and contrast.
 */
final class ModelTraining {
  private ModelTraining() {}

  static Model learn(
      ZarrArray image,
      BlockMaskSource maskSource,
      BlockFillOptions fillOptions,
      SurveyPass.ImageStatistics found,
      long samples,
      int threads) {
    XycztBox sample = found.sample();
    XycztBox bounds = image.bounds();
    XycztBox box = sample.volume() > 0 ? sample : partlyMaskedBlock(image, maskSource, samples);
    // A block may be a single plane, while the fill will draw on its neighbours.
    long[] margin = fillOptions.margin();
    margin[XycztBox.T] += fillOptions.followsFrames ? MotionFill.REACH / 2 : 0;
    box = box.grow(margin).intersect(bounds);
    Mask mask = maskSource.in(box);
    while (box.volume() > samples || mask.count() > samples / 16) {
      XycztBox smaller = half(box, mask);
      if (smaller.equals(box)) {
        break;
      }
      mask = BoxMasks.reframe(mask, box, smaller);
      box = smaller;
    }
    if (!fillOptions.vectorial) {
      mask = copyToDamagedChannels(mask, box, found.damaged);
    }
    return Inpaint.learn(
        fillOptions.method, image.read(box).img(), mask, fillOptions.options(box, threads));
  }

  /**
   * Copies the mask in a box to each channel that has its own only elsewhere. Nothing is learned
   * about a channel without damage, and its blocks would then each learn for themselves.
   */
  static Mask copyToDamagedChannels(Mask mask, XycztBox box, boolean[] damaged) {
    BitSet present = BoxMasks.channels(mask, box);
    Mask any = PlaneMasks.flatten(mask, XycztBox.C);
    Mask.Builder copied = Mask.builder(box.size());
    for (int c = 0; c < damaged.length; c++) {
      if (damaged[c] && !present.get(c)) {
        BoxMasks.add(any, box.with(XycztBox.C, c, c + 1), copied, box);
      }
    }
    return mask.union(copied.build());
  }

  /** Returns a block with known pixels beside one without, for when no block has both kinds. */
  private static XycztBox partlyMaskedBlock(
      ZarrArray image, BlockMaskSource maskSource, long samples) {
    BlockTiling tiling = new BlockTiling(image, samples, true, XycztBox.X, XycztBox.Y, XycztBox.Z);
    for (long i = 0; i < tiling.blocks().count(); i++) {
      XycztBox box = tiling.blocks().cell(i).grow(1, 1, 0, 1, 1).intersect(image.bounds());
      long count = maskSource.in(box).count();
      if (count > 0 && count < box.volume()) {
        return box;
      }
    }
    return tiling.blocks().cell(0);
  }

  /** Returns the half, or the middle, of a box's longest side that best mixes damage and data. */
  private static XycztBox half(XycztBox box, Mask mask) {
    int axis =
        Arrays.stream(new int[] {XycztBox.X, XycztBox.Y, XycztBox.Z, XycztBox.T})
            .reduce(XycztBox.X, (a, b) -> box.size(b) > box.size(a) ? b : a);
    long length = box.size(axis) / 2;
    XycztBox best = box;
    long most = 0;
    for (long offset : new long[] {length / 2, 0, box.size(axis) - length}) {
      XycztBox part = box.with(axis, box.start(axis) + offset, box.start(axis) + offset + length);
      long unknown = length < 16 ? 0 : BoxMasks.reframe(mask, box, part).count();
      long score = Math.min(unknown, part.volume() - unknown);
      if (score > most) {
        most = score;
        best = part;
      }
    }
    return best;
  }
}
