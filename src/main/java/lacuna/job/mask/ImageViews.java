package lacuna.job.mask;

import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import lacuna.image.ImageMetadata;
import lacuna.image.IndexedColour;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Makes views of a lazily read image, such as a crop, without copying its pixels. It also makes the
 * titles and the metadata of images that are derived from it.
 */
public final class ImageViews {
  private ImageViews() {}

  /**
   * Returns a part of an image, whose coordinates start at 0. It has the image's look and scale.
   */
  public static LazyImage crop(LazyImage image, Interval part) {
    ImageMetadata metadata = image.metadata.copy();
    metadata.file = null;
    metadata.planeLabels.clear();
    metadata.planeFiles.clear();
    metadata.properties.keySet().removeIf(key -> key.startsWith("Lacuna."));
    return new LazyImage(
        image.type,
        LazyImage.planeGrid(part.dimensionsAsLongArray()),
        metadata,
        piece -> image.read(Intervals.translate(piece, part.minAsLongArray())).movedTo(piece));
  }

  /** Returns the interval of one slice and frame, both from 0, with all its channels. */
  public static Interval position(Interval image, int slice, int frame) {
    return Xyczt.with(Xyczt.with(image, Z, slice, slice + 1L), T, frame, frame + 1L);
  }

  /** Returns an image upside down. */
  public static LazyImage flipRows(LazyImage image) {
    return new LazyImage(
        image.type,
        image.grid,
        image.metadata,
        part -> {
          SampleBlock upright =
              image.read(
                  Xyczt.with(part, Y, image.max(Y) - part.max(Y), image.height() - part.min(Y)));
          SampleBlock flipped = new SampleBlock(part, image.type);
          int last = (int) part.dimension(Y) - 1;
          for (int plane = 0; plane < Xyczt.planeCount(part); plane++) {
            for (int y = 0; y <= last; y++) {
              System.arraycopy(
                  upright.array,
                  upright.row(plane, y),
                  flipped.array,
                  flipped.row(plane, last - y),
                  (int) part.dimension(X));
            }
          }
          return flipped;
        });
  }

  /**
   * Returns an image with indexed colour expanded to red, green and blue, and any other as it is.
   */
  public static LazyImage directColour(LazyImage image) {
    return image.metadata.indexed ? IndexedColour.expand(image) : image;
  }

  /**
   * Returns a title such as "cells-inpainted" for an image "cells.tif" and the word "inpainted".
   */
  public static String title(String source, String word) {
    return source.replaceFirst("(?<=.)\\.\\p{L}[\\p{L}\\d]{0,3}$", "") + "-" + word;
  }

  /** Returns an image with a word added to its title. */
  public static LazyImage titled(LazyImage image, String word) {
    ImageMetadata metadata = image.metadata.copy();
    metadata.title = title(metadata.title, word);
    return image.with(metadata);
  }

  /** Returns the metadata of a mask or a map of an image, whose title gains a word. */
  public static ImageMetadata annotation(LazyImage image, String word) {
    return image.metadata.forAnnotation(title(image.metadata.title, word));
  }

  /** Returns a mask of an image as an image, with one channel for the three colours of RGB. */
  public static LazyImage ofMask(LazyMask mask, LazyImage image, String word) {
    return mask.mergeChannels(ImageShapes.colours(directColour(image)))
        .asImage(annotation(image, word));
  }
}
