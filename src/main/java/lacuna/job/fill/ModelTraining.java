package lacuna.job.fill;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import lacuna.image.Xyczt;
import lacuna.job.mask.IntervalMasks;
import lacuna.job.task.JobContext;
import lacuna.ops.Mask;
import lacuna.ops.Model;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Learns the model of {@code auto} or {@code adaptive} once, from one part of a large image. All
 * blocks are then filled with that model.
 */
final class ModelTraining {
  /** A box is not halved to below this length. */
  private static final int SHORTEST = 16;

  /**
   * Planes keep at least this side if the image may move, since motion cannot be followed in
   * smaller ones.
   */
  private static final int SHORTEST_MOVING = 48;

  /** However small the blocks are, a box may have so many samples. Fewer give a poor model. */
  private static final long FEWEST_SAMPLES = 1 << 20;

  private ModelTraining() {}

  static Model learn(Interval block, BlockPlan plan, JobContext context) {
    Interval box = plan.withMovingPlanes(block);
    Mask mask = plan.mask.in(box);
    long most = Math.max(FEWEST_SAMPLES, plan.samples);
    while (Intervals.numElements(box) > most || mask.count() > most / 16) {
      Interval smaller = half(box, mask, plan.sequenceAxis < 0 ? SHORTEST : SHORTEST_MOVING);
      if (Intervals.equals(smaller, box)) {
        break;
      }
      mask = IntervalMasks.reframe(mask, box, smaller);
      box = smaller;
    }
    mask = plan.filler.vectorial ? mask : copyToDamagedChannels(mask, box, plan::hasDamageIn);
    return plan.filler.learn(
        plan.image.read(box), mask, plan.options(box, context.threads, context.monitor));
  }

  /**
   * Copies the mask in a box to each channel that has its own only elsewhere. Nothing is learned
   * about a channel without damage, and its blocks would then each learn for themselves.
   */
  static Mask copyToDamagedChannels(Mask mask, Interval box, IntPredicate damaged) {
    BitSet present = new BitSet();
    mask.forEachRun((plane, y, x, length) -> present.set((int) Xyczt.position(box, plane, C)));
    Mask any = IntervalMasks.flatten(mask, C);
    Mask.Builder copied = Mask.builder(box.dimensionsAsLongArray());
    for (int c = 0; c < box.dimension(C); c++) {
      if (damaged.test(c) && !present.get(c)) {
        IntervalMasks.add(any, Xyczt.with(box, C, c, c + 1L), copied, box);
      }
    }
    return mask.union(copied.build());
  }

  /** Returns the half, or the middle, of a box's longest side that best mixes damage and data. */
  private static Interval half(Interval box, Mask mask, int shortestInPlane) {
    int axis =
        IntStream.of(X, Y, Z, T).reduce(X, (a, b) -> box.dimension(b) > box.dimension(a) ? b : a);
    long length = box.dimension(axis) / 2;
    Interval best = box;
    long most = 0;
    for (long offset : new long[] {length / 2, 0, box.dimension(axis) - length}) {
      Interval part =
          Xyczt.with(box, axis, box.min(axis) + offset, box.min(axis) + offset + length);
      long unknown =
          length < (axis < C ? shortestInPlane : SHORTEST)
              ? 0
              : IntervalMasks.reframe(mask, box, part).count();
      long score = Math.min(unknown, Intervals.numElements(part) - unknown);
      if (score > most) {
        most = score;
        best = part;
      }
    }
    return best;
  }
}
