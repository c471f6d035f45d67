package lacuna.region;

import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.core.RefusedInputException;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.IntervalIndexer;

/** Sees an image of any rank as a lazily read one, whose slices are all the planes of a channel. */
public final class LazyPlanes {
  public final LazyImage image;
  private final RowAccess rows;

  /** For each plane of the lazy image, its number in the other. */
  private final int[] planes;

  public LazyPlanes(RandomAccessibleInterval<? extends RealType<?>> source, AxisLayout layout) {
    rows = RowAccess.of(source);
    if (!rows.isWritable()) {
      throw new RefusedInputException("The image cannot be written to. Work on a copy of it.");
    }
    int channels = layout.size('C');
    int[] first = layout.firstPlanes("C");
    planes =
        IntStream.range(0, first.length * channels)
            .map(n -> first[n / channels] + n % channels * layout.stride('C'))
            .toArray();
    long[] size = {rows.size[0], rows.size[1], channels, first.length, 1};
    Class<?> pixel = source.getType().getClass();
    SampleType type =
        Stream.of(SampleType.UINT8, SampleType.UINT16, SampleType.INT16, SampleType.FLOAT32)
            .filter(same -> same.zero().getClass() == pixel)
            .findFirst()
            .orElse(SampleType.FLOAT64);
    image =
        new LazyImage(
            type, LazyImage.bandGrid(size), new ImageMetadata(), part -> read(part, type));
  }

  private SampleBlock read(Interval part, SampleType type) {
    SampleBlock block = new SampleBlock(part, type);
    RowAccess.Cursor cursor = rows.cursor();
    double[] line = new double[(int) part.dimension(X)];
    for (int n = 0; n < Xyczt.planeCount(part); n++) {
      int plane = planes[Xyczt.planeNumber(image, Xyczt.plane(part, n))];
      for (int y = 0; y < part.dimension(Y); y++) {
        cursor.read(plane, (int) part.min(Y) + y, (int) part.min(X), line.length, line);
        int start = block.row(n, y);
        for (int x = 0; x < line.length; x++) {
          block.set(start + x, line[x]);
        }
      }
    }
    return block;
  }

  /** Returns where a part of one of the lazy image's planes lies in the other image, from 0. */
  public Interval placeOf(Interval part) {
    long[] min = new long[rows.size.length];
    long first = (long) planes[Xyczt.planeNumber(image, part)] * rows.size[0] * rows.size[1];
    IntervalIndexer.indexToPosition(first, Arrays.stream(rows.size).asLongStream().toArray(), min);
    long[] max = min.clone();
    for (int axis = X; axis <= Y; axis++) {
      min[axis] = part.min(axis);
      max[axis] = part.max(axis);
    }
    return new FinalInterval(min, max);
  }

  /** Writes those samples of a plane that differ in a view of the lazy image. */
  public void write(int plane, LazyImage changed) {
    SampleBlock block = changed.read(Xyczt.plane(changed, plane));
    RowAccess.Cursor cursor = rows.cursor();
    double[] old = new double[rows.size[0]];
    double[] run = new double[old.length];
    for (int y = 0; y < rows.size[1]; y++) {
      cursor.read(planes[plane], y, 0, old.length, old);
      int start = block.row(0, y);
      for (int x = 0; x < old.length; x++) {
        int length = 0;
        for (; x < old.length && Double.compare(old[x], block.get(start + x)) != 0; x++) {
          run[length++] = block.get(start + x);
        }
        if (length > 0) {
          cursor.write(planes[plane], y, x - length, length, run);
        }
      }
    }
  }
}
