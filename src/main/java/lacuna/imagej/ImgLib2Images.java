package lacuna.imagej;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.ops.BadInputException;
import lacuna.region.CalibratedAxes;
import net.imglib2.Interval;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.IntegerType;
import net.imglib2.type.numeric.RealType;

/** Takes in the ImgLib2 images that scripts give to commands. */
public final class ImgLib2Images {
  /** The axes of an image that does not name them, by their number, as for the Ops. */
  private static final List<String> LAYOUTS = Arrays.asList("XY", "XYZ", "XYZT", "XYCZT");

  private ImgLib2Images() {}

  /** Returns a view of an image of real numbers. Its title is the key of its input. */
  @SuppressWarnings("unchecked") // The caller has looked at its type.
  public static LazyImage of(String key, RandomAccessibleInterval<?> given) {
    CalibratedAxes axes = CalibratedAxes.of(given);
    RandomAccessibleInterval<RealType<?>> view =
        (RandomAccessibleInterval<RealType<?>>) (axes == null ? given : axes.planeFirst(given));
    int count = view.numDimensions();
    String layout =
        axes != null ? axes.layout() : count >= 2 && count <= AXES ? LAYOUTS.get(count - 2) : "-";
    if (layout.contains("-")) {
      throw new BadInputException(
          key + " must have the axes x and y, and may have channel, z and time, but no others.");
    }
    ImageMetadata metadata = new ImageMetadata();
    metadata.title = key;
    long[] size = {1, 1, 1, 1, 1};
    for (int d = 0; d < count; d++) {
      size["XYCZT".indexOf(layout.charAt(d))] = view.dimension(d);
      if (axes != null && "XYZ".indexOf(layout.charAt(d)) >= 0) {
        metadata.voxelSize["XYZ".indexOf(layout.charAt(d))] = axes.spacing()[d];
      }
    }
    Class<?> pixel = view.getType().getClass();
    SampleType type =
        Stream.of(SampleType.values())
            .filter(
                each ->
                    each != SampleType.BOOL
                        && each != SampleType.FLOAT16
                        && each.zero().getClass() == pixel)
            .findFirst()
            .orElse(view.getType().getBitsPerPixel() <= 8 ? SampleType.UINT8 : SampleType.FLOAT64);
    return new LazyImage(
        type, LazyImage.planeGrid(size), metadata, part -> read(view, layout, type, part));
  }

  private static SampleBlock read(
      RandomAccessibleInterval<RealType<?>> view, String layout, SampleType type, Interval part) {
    SampleBlock block = new SampleBlock(part, type);
    RandomAccess<RealType<?>> pixel = view.randomAccess();
    for (int n = 0, i = 0; n < Xyczt.planeCount(part); n++) {
      long[] at = Xyczt.plane(part, n).minAsLongArray();
      for (at[Y] = part.min(Y); at[Y] <= part.max(Y); at[Y]++) {
        for (int d = 0; d < view.numDimensions(); d++) {
          pixel.setPosition(view.min(d) + at["XYCZT".indexOf(layout.charAt(d))], d);
        }
        for (int x = 0; x < part.dimension(X); x++, i++, pixel.fwd(0)) {
          if (block.array instanceof long[]) {
            ((long[]) block.array)[i] = ((IntegerType<?>) pixel.get()).getIntegerLong();
          } else {
            block.set(i, pixel.get().getRealDouble());
          }
        }
      }
    }
    return block;
  }
}
