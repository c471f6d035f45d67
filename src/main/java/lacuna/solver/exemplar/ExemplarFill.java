package lacuna.solver.exemplar;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import lacuna.core.ArrayShape;
import lacuna.core.CounterRandom;
import lacuna.core.HeapGuard;
import lacuna.core.IntensityRange;
import lacuna.core.PixelBox;
import lacuna.core.RobustScale;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/**
 * Fills a volume with texture that is copied from its known pixels. Each {@link HoleGroup} reads
 * only a box around itself and one to copy from, so the cost follows the damage.
 */
public final class ExemplarFill {
  /** How far around its holes a group looks for texture, unless they are very wide. */
  public static final int REACH = 160;

  private static final int STACK_REACH = 64;
  private static final int PLANES_REACH = 4;

  /** The heap for each channel or feature of a pixel in a box, with all levels and work arrays. */
  private static final int BYTES_PER_SAMPLE = 16;

  private static final int SCALE_SAMPLES = 4000;

  private final MaskedVolume volume;
  private final int[] size;
  private final long seed;

  /** The pixels that may be copied. */
  private final RunLengthMask allowed;

  /** The pixels that have no value yet. */
  private RunLengthMask unfilled;

  /** Prepares to fill a volume from some of its known pixels, which must not be none. */
  public ExemplarFill(MaskedVolume volume, RunLengthMask allowed, long seed) {
    this.volume = volume;
    this.allowed = allowed;
    this.seed = seed;
    size = volume.size();
    unfilled = volume.missingInAnyChannel();
  }

  public void fill(RunContext run) {
    RunLengthMask wanted = volume.wantedInAnyChannel();
    RunLengthMask neverData = unfilled.minus(wanted);
    RunLengthMask left = wanted;
    double total = (double) wanted.pixels();
    AtomicLong done = new AtomicLong();
    for (List<HoleGroup> round : HoleGroup.rounds(wanted)) {
      RunLengthMask data = unfilled.complement();
      if (round.size() == 1) {
        long pixels = round.get(0).pixels.pixels();
        fill(round.get(0), data, run.part(done.get() / total, done.addAndGet(pixels) / total));
      } else {
        run.pool()
            .each(
                round.size(),
                (i, worker) -> {
                  fill(round.get(i), data, RunContext.quiet(run.pool().solo()));
                  run.progress(done.addAndGet(round.get(i).pixels.pixels()) / total);
                });
      }
      RunLengthMask.Builder filled = new RunLengthMask.Builder(size);
      round.forEach(group -> filled.add(group.pixels));
      left = left.minus(filled.build());
      unfilled = left.union(neverData);
    }
  }

  private void fill(HoleGroup group, RunLengthMask data, RunContext run) {
    PixelBox core = PixelBox.around(group.pixels);
    int overlap = 2 * group.depth + PatchGeometry.RADIUS;
    PixelBox box = core.grow(axis -> axis < 2 ? overlap + PatchGeometry.RADIUS : 2, size);
    PixelBox sourceBox = sourceBox(core, group.depth);
    HeapGuard.require(
        (double) BYTES_PER_SAMPLE
            * (volume.channels() + 4)
            * ((double) box.shape.count + sourceBox.shape.count));
    RunLengthMask hole = core.grow(axis -> axis < 2 ? overlap : 1, size).crop(unfilled);
    double[] rim = sample(box, data);
    double[] copied = sample(sourceBox, allowed);
    RobustScale scale = new RobustScale(rim.length > 0 ? rim : copied);
    RunLengthMask none = new RunLengthMask.Builder(size).build();
    PyramidLevel target = PyramidLevel.read(volume, box, data, hole, scale);
    PyramidLevel source = PyramidLevel.read(volume, sourceBox, allowed, none, scale);
    long stream =
        CounterRandom.bits(seed, (long) group.pixels.row(0) << 32 | group.pixels.start(0));
    new TextureSynthesis(target, source, stream).fill(run);
    MaskedVolume.Access access = volume.access();
    double[] line = new double[box.shape.size[0]];
    for (int c = 0; c < volume.channels(); c++) {
      int channel = c;
      IntensityRange range = range(box, data, c).union(range(sourceBox, allowed, c));
      box.forEachRun(
          group.pixels.intersect(volume.wanted(c)),
          (row, x, length, index) -> {
            for (int i = 0, at = target.indexOf(box, index); i < length; i++) {
              double value = scale.undo(target.planes[channel][at + i]);
              line[i] = Math.max(range.low(), Math.min(range.high(), value));
            }
            access.write(channel, row, x, length, line);
          });
    }
  }

  /** Returns the box to copy from: around the holes, or else around the nearest allowed pixel. */
  private PixelBox sourceBox(PixelBox core, int depth) {
    int near = Math.min(size.length == 2 ? REACH : STACK_REACH, 24 + 16 * depth);
    IntUnaryOperator reach = axis -> axis < 2 ? Math.max(near, 2 * depth) : PLANES_REACH;
    PixelBox box = core.grow(reach, size);
    if (box.crop(allowed).pixels() >= Math.min(allowed.pixels(), box.shape.count / 16 + 1)) {
      return box;
    }
    PixelBox nearest = nearestAllowed(core);
    PixelBox wide = nearest.grow(axis -> 2 * reach.applyAsInt(axis), size);
    return PixelBox.around(wide.crop(allowed));
  }

  private PixelBox nearestAllowed(PixelBox core) {
    int[] middle = ArrayShape.vector(size.length, axis -> (core.start[axis] + core.end(axis)) / 2);
    int[] nearest = middle.clone();
    int[] position = middle.clone();
    double least = Double.POSITIVE_INFINITY;
    for (int run = 0; run < allowed.count(); run++) {
      double distance = 0;
      for (int axis = 0; axis < size.length; axis++) {
        position[axis] =
            axis == 0
                ? Math.max(allowed.start(run), Math.min(allowed.end(run) - 1, middle[0]))
                : allowed.coordinate(allowed.row(run), axis);
        distance += Math.pow(position[axis] - middle[axis], 2);
      }
      if (distance < least) {
        least = distance;
        System.arraycopy(position, 0, nearest, 0, size.length);
      }
    }
    return new PixelBox(size.length, axis -> nearest[axis], axis -> nearest[axis] + 1);
  }

  /** Returns evenly spread values of all channels from the part of a set that is in a box. */
  private double[] sample(PixelBox box, RunLengthMask set) {
    int every = (int) (box.crop(set).pixels() / SCALE_SAMPLES) | 1;
    DoubleStream.Builder values = DoubleStream.builder();
    MaskedVolume.Access access = volume.access();
    double[] value = new double[1];
    int[] skip = {0};
    box.forEachRun(
        set,
        (row, x, length, index) -> {
          for (; skip[0] < length; skip[0] += every) {
            for (int c = 0; c < volume.channels(); c++) {
              access.read(c, row, x + skip[0], 1, value);
              values.add(value[0]);
            }
          }
          skip[0] -= length;
        });
    return values.build().toArray();
  }

  private IntensityRange range(PixelBox box, RunLengthMask set, int channel) {
    MaskedVolume.Access access = volume.access();
    double[] line = new double[box.shape.size[0]];
    IntensityRange[] range = {IntensityRange.EMPTY};
    box.forEachRun(
        set,
        (row, x, length, index) -> {
          access.read(channel, row, x, length, line);
          range[0] = range[0].union(IntensityRange.of(line, length));
        });
    return range[0];
  }
}
