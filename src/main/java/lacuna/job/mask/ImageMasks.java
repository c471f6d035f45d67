package lacuna.job.mask;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;

/**
 * Makes masks from images. A mask image marks its pixels that are not zero. In the damaged image
 * itself, a mask can mark the pixels that are NaN, are saturated or have a no-data value.
 */
public final class ImageMasks {
  private ImageMasks() {}

  /**
   * Returns the pixels of a mask image that are not zero, matched to the planes of an image. Values
   * count, never looks: a lookup table changes nothing.
   *
   * @param name what errors call the mask
   */
  public static LazyMask read(String name, LazyImage mask, LazyImage image, Consumer<String> log) {
    requireSameNumbers(mask.metadata.planeFiles, image.metadata.planeFiles);
    LazyImage grey = grey(mask);
    LazyImage matched = ImageShapes.match(name, grey, image);
    Path file = mask.metadata.file;
    if (!(mask.metadata.title + "\n" + file).matches("(?is).*\\.jpe?g(\n.*)?")) {
      return LazyMask.nonZero(matched);
    }
    log.accept(
        "The mask \""
            + mask.metadata.title
            + "\" is a JPEG, which blurs edges, so it was cut at half its range. Save masks as TIFF or PNG.");
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    grey.pixels().forEach(value -> values.accept(value.getRealDouble()));
    double cut =
        values.getMin() == values.getMax() ? 127.5 : (values.getMin() + values.getMax()) / 2;
    return LazyMask.of(matched, block -> IntervalMasks.where(block, value -> value > cut));
  }

  /** Refuses a sequence of masks unless its files are numbered as those of the image are. */
  private static void requireSameNumbers(List<String> maskPlanes, List<String> imagePlanes) {
    List<String> masks = maskPlanes.stream().distinct().collect(Collectors.toList());
    List<String> images = imagePlanes.stream().distinct().collect(Collectors.toList());
    List<List<BigInteger>> ours = varyingNumbers(masks);
    List<List<BigInteger>> theirs = varyingNumbers(images);
    for (int i = 0; masks.size() == images.size() && i < masks.size(); i++) {
      if (!ours.get(i).equals(theirs.get(i))) {
        throw new BadInputException(
            "The image "
                + images.get(i)
                + " would get the mask "
                + masks.get(i)
                + ". Give each image a mask with its own number.");
      }
    }
  }

  /** Returns the numbers in each name, without those that are the same in all. */
  private static List<List<BigInteger>> varyingNumbers(List<String> names) {
    List<List<BigInteger>> numbers = new ArrayList<>();
    for (String name : names) {
      numbers.add(
          Stream.of(name.split("\\D+"))
              .filter(digits -> !digits.isEmpty())
              .map(BigInteger::new)
              .collect(Collectors.toList()));
    }
    for (int place = numbers.stream().mapToInt(List::size).min().orElse(0) - 1;
        place >= 0;
        place--) {
      int at = place;
      if (numbers.stream().map(own -> own.get(at)).distinct().count() == 1) {
        numbers.forEach(own -> own.remove(at));
      }
    }
    return numbers;
  }

  /** Returns an image in which the brightest of its three colours stands for each RGB pixel. */
  public static LazyImage grey(LazyImage image) {
    return ImageShapes.colours(image) == 1 ? image : brightestColour(image);
  }

  private static LazyImage brightestColour(LazyImage rgb) {
    ImageMetadata metadata = rgb.metadata.forAnnotation(rgb.metadata.title);
    return new LazyImage(
        rgb.type,
        LazyImage.planeGrid(Xyczt.with(rgb, C, 0, rgb.channels() / 3).dimensionsAsLongArray()),
        metadata,
        part -> {
          SampleBlock colours =
              rgb.read(Xyczt.with(part, C, 3 * part.min(C), 3 * (part.max(C) + 1)));
          SampleBlock brightest = new SampleBlock(part, rgb.type);
          int area = (int) (part.dimension(X) * part.dimension(Y));
          for (int i = 0; i < colours.size(); i++) {
            int at = i / area / 3 * area + i % area;
            brightest.set(at, Math.max(brightest.get(at), colours.get(i)));
          }
          return brightest;
        });
  }

  /** Returns the pixels that are NaN or infinite. */
  public static LazyMask nonFinite(LazyImage image) {
    return image.type.isFloat()
        ? LazyMask.of(image, block -> Mask.ofNonFinite(block.img()))
        : LazyMask.none(image);
  }

  /** Returns the pixels at or above a level. */
  public static LazyMask atLeast(LazyImage image, double level) {
    return LazyMask.of(
        ImageViews.directColour(image),
        block -> IntervalMasks.where(block, value -> value >= level));
  }

  /** Returns the pixels of a value. In colour, red, green and blue must all have it. */
  public static LazyMask withValue(LazyImage source, double value) {
    LazyImage image = ImageViews.directColour(source);
    // A float matches as it would be stored.
    double stored = image.type.isFloat() ? image.type.get(image.type.single(value), 0) : value;
    LazyMask others =
        LazyMask.of(image, block -> IntervalMasks.where(block, sample -> sample != stored));
    if (image.metadata.rgb) {
      others = others.mergeChannels(3).repeatChannels(3);
    } else if (image.metadata.colour && image.channels() >= 3) {
      others = others.rearrange(C, 3, channel -> channel).mergeChannels(3);
    }
    return others.invert();
  }
}
