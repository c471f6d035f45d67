package lacuna.job.mask;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.util.Arrays;
import java.util.stream.IntStream;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.ops.BadInputException;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import org.jspecify.annotations.Nullable;

/**
 * Describes an image's size as ImageJ shows it, in which RGB is one channel. It also matches the
 * planes of a <em>companion</em> to those of the image. A companion is a second image of the same
 * width and height that says something about each pixel, such as a mask or an image of labels.
 */
public final class ImageShapes {
  private ImageShapes() {}

  /** Returns how many channels a user sees as one: the 3 colours of 8-bit RGB, and otherwise 1. */
  public static int colours(LazyImage image) {
    return image.metadata.rgb && image.type == SampleType.UINT8 ? 3 : 1;
  }

  /** Returns the number of channels as ImageJ counts them, in which RGB is one. */
  public static int channels(LazyImage image) {
    return image.channels() / colours(image);
  }

  /** Describes the size, such as "512x512, 2 channels, 30 slices". */
  public static String inWords(LazyImage image) {
    return (image.width() + "x" + image.height())
        + (channels(image) > 1 ? ", " + channels(image) + " channels" : "")
        + (image.slices() > 1 ? ", " + image.slices() + " slices" : "")
        + (image.frames() > 1 ? ", " + image.frames() + " frames" : "");
  }

  /**
   * Returns a view of a grey companion whose planes lie along the right axes of an image. Along
   * each axis it has the image's size, or size 1 to apply all along it.
   *
   * @param name what errors call the companion, such as "mask"
   */
  public static LazyImage match(String name, LazyImage companion, LazyImage image) {
    long[] size = matchingSize(companion, image);
    if (size == null) {
      throw new BadInputException(
          ("The " + name + " \"" + companion.metadata.title + "\" is " + inWords(companion))
              + (" but the image is "
                  + inWords(image)
                  + ". Use a "
                  + name
                  + " of the image's width and height")
              + (image.planeCount() > colours(image)
                  ? ", with one plane, or one for each channel, slice or frame."
                  : ", with one plane."));
    } else if (Arrays.equals(size, companion.dimensionsAsLongArray())) {
      return companion;
    }
    // One plane for each RGB channel stands for its three colours.
    int group = size[C] > 1 && size[C] < image.channels() ? colours(image) : 1;
    Interval own = new FinalInterval(size);
    size[C] *= group;
    return new LazyImage(
        companion.type,
        LazyImage.planeGrid(size),
        companion.metadata,
        part -> {
          SampleBlock block = new SampleBlock(part, companion.type);
          for (int n = 0; n < Xyczt.planeCount(part); n++) {
            Interval plane = Xyczt.plane(part, n);
            long channel = plane.min(C) / group;
            Interval source =
                Xyczt.plane(
                    companion, Xyczt.planeNumber(own, Xyczt.with(plane, C, channel, channel + 1)));
            Interval piece =
                Xyczt.interval(
                    a -> (a < C ? part : source).min(a), a -> (a < C ? part : source).max(a) + 1);
            block.paste(companion.read(piece).movedTo(plane));
          }
          return block;
        });
  }

  private static long @Nullable [] matchingSize(LazyImage companion, LazyImage image) {
    long[] size = companion.dimensionsAsLongArray();
    long[] shown = Xyczt.with(image, C, 0, channels(image)).dimensionsAsLongArray();
    // Indexed colour is filled as red, green and blue.
    long components = image.metadata.indexed ? 3L * image.channels() : image.channels();
    if (size[X] != shown[X] || size[Y] != shown[Y]) {
      return null;
    } else if ((size[C] == 1 || size[C] == shown[C] || size[C] == components)
        && (size[Z] == 1 || size[Z] == shown[Z])
        && (size[T] == 1 || size[T] == shown[T])) {
      return size;
    }
    // A plain stack does not say what its planes are, so its length must.
    long planes = companion.planeCount();
    int[] fitting = IntStream.of(C, Z, T).filter(axis -> shown[axis] == planes).toArray();
    if (IntStream.of(C, Z, T).noneMatch(axis -> size[axis] == planes)) {
      return null;
    } else if (planes == shown[C] * shown[Z] * shown[T]) {
      return shown;
    } else if (fitting.length == 1) {
      Arrays.fill(size, C, AXES, 1);
      size[fitting[0]] = planes;
      return size;
    }
    shown[C] = 1;
    return fitting.length == 0 && planes == shown[Z] * shown[T] ? shown : null;
  }

  /** Returns the values of a companion that apply to an interval, with size 1 wherever it has. */
  public static SampleBlock readCompanion(LazyImage companion, Interval part) {
    return companion.read(
        Xyczt.interval(
            axis -> companion.dimension(axis) == 1 ? 0 : part.min(axis),
            axis -> companion.dimension(axis) == 1 ? 1 : part.max(axis) + 1));
  }
}
