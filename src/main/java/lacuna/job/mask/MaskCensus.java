package lacuna.job.mask;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.core.CounterRandom;
import lacuna.image.Xyczt;
import lacuna.job.task.JobContext;
import lacuna.job.task.Pass;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Statistics of a mask, counted in one pass: how many pixels it covers, which planes and channels
 * it touches, and whether it differs between channels, slices or frames. Immutable.
 */
public final class MaskCensus implements Serializable {
  private static final long serialVersionUID = 1L;

  /** From this share of the image on, a mask is probably the wrong way round. */
  private static final double NEARLY_ALL = 0.9;

  private final long[] maskSize;
  private final long[] imageSize;

  // All on the mask's own size. A plane is a slice of a frame, with all its channels.
  private long pixels;
  private long samples;
  private final BitSet planes = new BitSet();
  private final BitSet channels = new BitSet();

  /**
   * For each axis, a sum of the runs' hashes, with random weights that add up to 0 along that axis.
   * It is 0 if the mask is the same all along the axis, and otherwise almost never.
   */
  private final long[] differences = new long[AXES];

  private MaskCensus(long[] maskSize, long[] imageSize) {
    this.maskSize = maskSize;
    this.imageSize = imageSize;
  }

  /** Returns the census of a mask without pixels. */
  public static MaskCensus empty(Interval image) {
    return new MaskCensus(image.dimensionsAsLongArray(), image.dimensionsAsLongArray());
  }

  /** Counts a mask of an image. The name identifies this count in the job's journal. */
  public static MaskCensus of(LazyMask mask, Interval image, String name, JobContext context) {
    long[] size = mask.dimensionsAsLongArray();
    List<Interval> blocks = BlockGrids.blocks(BlockGrids.forMask(size));
    Pass.Step<MaskCensus> step =
        item -> {
          MaskCensus census = new MaskCensus(size, image.dimensionsAsLongArray());
          census.count(mask.compact(blocks.get(item.index)), blocks.get(item.index));
          return census;
        };
    return context.run(name, blocks.size(), 1 << 26, step, MaskCensus::plus).summary().get();
  }

  private void count(Mask mask, Interval block) {
    samples = mask.count();
    pixels = IntervalMasks.flatten(mask, C).count();
    long[] hashes = new long[Xyczt.planeCount(block)];
    mask.forEachRun(
        (plane, y, x, length) ->
            hashes[plane] += CounterRandom.hash(((long) y << 32 | x) * 31 + length));
    long place = CounterRandom.hash(block.min(Y) << 32 | block.min(X));
    for (int plane = 0; plane < hashes.length; plane++) {
      if (hashes[plane] != 0) {
        long[] at = Xyczt.plane(block, plane).minAsLongArray();
        channels.set((int) at[C]);
        planes.set((int) (at[T] * maskSize[Z] + at[Z]));
        for (int axis = C; axis < AXES; axis++) {
          long hash = hashes[plane] + place;
          for (int other = C; other < AXES; other++) {
            hash = CounterRandom.hash(hash + (other == axis ? 0 : at[other]));
          }
          long weight =
              CounterRandom.hash(at[axis]) - CounterRandom.hash((at[axis] + 1) % maskSize[axis]);
          differences[axis] += hash * weight;
        }
      }
    }
  }

  private MaskCensus plus(MaskCensus other) {
    MaskCensus sum = new MaskCensus(maskSize, imageSize);
    for (MaskCensus part : Arrays.asList(this, other)) {
      sum.pixels += part.pixels;
      sum.samples += part.samples;
      sum.planes.or(part.planes);
      sum.channels.or(part.channels);
      Arrays.setAll(sum.differences, axis -> sum.differences[axis] + part.differences[axis]);
    }
    return sum;
  }

  private long repeats() {
    return imageSize[Z] / maskSize[Z] * (imageSize[T] / maskSize[T]);
  }

  /** Returns the number of pixels in all planes of the image. Each counts once for all channels. */
  public long pixels() {
    return pixels * repeats();
  }

  /** Returns the share of the image's pixels that is set in any channel. */
  public double share() {
    return (double) pixels / (maskSize[X] * maskSize[Y] * maskSize[Z] * maskSize[T]);
  }

  /** Returns whether every sample of the image is set. */
  public boolean isAll() {
    return samples == Intervals.numElements(maskSize);
  }

  public boolean hasChannel(int channel) {
    return channels.get(maskSize[C] == 1 ? 0 : channel);
  }

  /** Returns whether the mask differs along C, Z or T. */
  public boolean varies(int axis) {
    return differences[axis] != 0;
  }

  /** Returns the mask that was counted, with size 1 along each axis along which it is the same. */
  public LazyMask withoutRepeats(LazyMask mask) {
    long[] size = new long[AXES];
    Arrays.setAll(size, axis -> axis < C || varies(axis) ? maskSize[axis] : 1);
    return new LazyMask(size, mask::compact);
  }

  /** Returns a warning if the mask covers nearly all of the image. */
  public Optional<String> coverageWarning() {
    String percent = String.format(Locale.ROOT, "%.1f", Math.floor(1000 * share()) / 10);
    return share() < NEARLY_ALL
        ? Optional.empty()
        : Optional.of(
            "Warning: the mask covers "
                + percent
                + "% of the image. If it marks the sound pixels and not the damage, switch invert.");
  }

  /**
   * Returns words such as " in 1 of 32 planes, in channel 2 of 3", or nothing for one grey plane.
   *
   * @param colours how many of the image's channels a user sees as one: 3 for RGB, else 1
   */
  public String whereInWords(int colours) {
    long all = imageSize[Z] * imageSize[T];
    long marked = planes.cardinality() * repeats();
    String inPlanes =
        all == 1 ? "" : " in " + (marked == all ? "all " : marked + " of ") + all + " planes";
    int count = (int) imageSize[C] / colours;
    List<String> numbers =
        IntStream.range(0, (int) imageSize[C])
            .filter(this::hasChannel)
            .mapToObj(channel -> Integer.toString(channel / colours + 1))
            .distinct()
            .collect(Collectors.toList());
    if (count == 1 || numbers.isEmpty()) {
      return inPlanes;
    }
    String some =
        (numbers.size() == 1 ? "channel " : "channels ")
            + String.join(", ", numbers)
            + " of "
            + count;
    return inPlanes
        + (inPlanes.isEmpty() ? " in " : ", in ")
        + (numbers.size() == count ? (count == 2 ? "both" : "all " + count) + " channels" : some);
  }
}
