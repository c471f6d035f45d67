package lacuna.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import lacuna.region.PlaneGeometry;
import lacuna.region.RowAccess;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;

/**
 * Presents a raw colour mosaic as four channels of half its width and height, one for each position
 * in the 2×2 cell. The coded image is a view, so filling it fills the mosaic.
 */
final class MosaicCoding implements ChannelCoding {
  private static final int COLOURS = 4;

  private final Interval image;

  /** The cells that the image touches, along x and y. Cell 0 starts at the absolute position 0. */
  private final Interval cells;

  MosaicCoding(Interval image) {

    this.image = image;
    cells =
        Intervals.createMinMax(
            image.min(0) >> 1, image.min(1) >> 1, image.max(0) >> 1, image.max(1) >> 1);
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> encode(
      RandomAccessibleInterval<? extends RealType<?>> mosaic) {
    return split(mosaic);
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> encodeWeights(
      RandomAccessibleInterval<? extends RealType<?>> weights) {
    return split(weights);
  }

  private <T> RandomAccessibleInterval<T> split(RandomAccessibleInterval<T> mosaic) {
    RandomAccessibleInterval<T> aligned = Views.zeroMin(mosaic);
    while (aligned.numDimensions() < image.numDimensions()) {
      aligned = Views.addDimension(aligned, 0, 0);
    }
    aligned = Views.translate(aligned, image.minAsLongArray());
    long[] min = aligned.minAsLongArray();
    long[] max = aligned.maxAsLongArray();
    long[] steps = new long[min.length];
    Arrays.fill(steps, 1);
    for (int axis = 0; axis < 2; axis++) {
      min[axis] = cells.min(axis);
      max[axis] = cells.max(axis);
      steps[axis] = 2;
    }
    List<RandomAccessibleInterval<T>> colours = new ArrayList<>();
    for (int colour = 0; colour < COLOURS; colour++) {
      long[] offset = new long[min.length];
      offset[0] = colour % 2;
      offset[1] = colour / 2;
      // Cells at the border may be incomplete. Their absent pixels are marked as not being data.
      colours.add(
          Views.interval(
              Views.subsample(Views.translateInverse(Views.extendBorder(aligned), offset), steps),
              min,
              max));
    }
    return Views.stack(colours);
  }

  @Override
  public RunLengthMask encode(RunLengthMask pixels) {
    int[] size = Arrays.copyOf(pixels.size(), pixels.dimensions() + 1);
    size[0] = (int) cells.dimension(0);
    size[1] = (int) cells.dimension(1);
    size[size.length - 1] = COLOURS;
    int planes = PlaneGeometry.planes(pixels.size());
    int left = (int) (image.min(0) & 1);
    int top = (int) (image.min(1) & 1);
    RunLengthMask.Builder coded = new RunLengthMask.Builder(size);
    for (int run = 0; run < pixels.count(); run++) {
      int y = top + pixels.row(run) % pixels.size(1);
      for (int column = 0; column < 2; column++) {
        int plane = (2 * (y % 2) + column) * planes + pixels.row(run) / pixels.size(1);
        coded.add(
            plane * size[1] + y / 2,
            (left + pixels.start(run) + 1 - column) / 2,
            (left + pixels.end(run) + 1 - column) / 2);
      }
    }
    return coded.build();
  }

  @Override
  public void adapt(FillRequest coded) {
    coded.bayer = false;
    if (coded.ranges.length > 2) {
      IntensityRange joint = IntensityRange.of(coded.ranges, coded.ranges.length);
      coded.ranges = new double[] {joint.low(), joint.high()};
    }
    if (coded.clippingLevels.length > 1) {
      coded.clippingLevels =
          new double[] {IntensityRange.of(coded.clippingLevels, coded.clippingLevels.length).low()};
    }
    // Steps in the plane are now twice as long.
    double[] spacing = Arrays.copyOf(coded.spacing, Math.max(2, coded.spacing.length));
    spacing[0] = coded.spacing.length > 0 ? 2 * spacing[0] : 2;
    spacing[1] = coded.spacing.length > 1 ? 2 * spacing[1] : spacing[0];
    coded.spacing = spacing;
  }

  @Override
  public void decode(RandomAccessibleInterval<? extends RealType<?>> coded, RunLengthMask pixels) {
    // The coded image is a view of the mosaic.
  }

  @Override
  public void decodeErrors(Img<FloatType> coded, Img<FloatType> errors, RunLengthMask pixels) {
    RowAccess.Cursor from = RowAccess.of(coded).cursor();
    RowAccess.Cursor to = RowAccess.of(split(errors)).cursor();
    RunLengthMask runs = encode(pixels);
    double[] line = new double[runs.size(0)];
    for (int run = 0; run < runs.count(); run++) {
      int plane = runs.row(run) / runs.size(1);
      int y = runs.row(run) % runs.size(1);
      from.read(plane, y, runs.start(run), runs.length(run), line);
      to.write(plane, y, runs.start(run), runs.length(run), line);
    }
  }
}
