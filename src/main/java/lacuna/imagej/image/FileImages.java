package lacuna.imagej.image;

import ij.ImagePlus;
import java.util.stream.IntStream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import org.jspecify.annotations.Nullable;

/** Gives a file's image to the commands as an ImagePlus, and their results back to a file. */
public final class FileImages {
  private static final String METADATA = "Lacuna image metadata";

  private FileImages() {}

  /**
   * Returns what an image's file said of it, or empty metadata if it did not come from one here.
   */
  public static ImageMetadata metadata(ImagePlus image) {
    Object metadata = image.getProperty(METADATA);
    return metadata instanceof ImageMetadata ? (ImageMetadata) metadata : new ImageMetadata();
  }

  /** Returns an image of a file's planes. No value is rounded. */
  public static ImagePlus toImagePlus(LazyImage file) {
    if (ImageJPlanes.bitDepth(file) != 32 || file.type == SampleType.FLOAT32) {
      return ImagePlusImages.toImagePlus(file);
    }
    LazyImage held = file.inMemory();
    Object[] planes = IntStream.range(0, file.planeCount()).mapToObj(held::sharedPlane).toArray();
    return ImagePlusImages.wrap(
        new TypedStack(file.width(), file.height(), file.type, planes), file);
  }

  /**
   * Returns a view of an image for a writer, with the headers of its source's file if it has one.
   */
  public static LazyImage toFile(ImagePlus image, @Nullable ImagePlus source) {
    if (source != null) {
      image.setProperty(METADATA, metadata(source));
    }
    LazyImage view = ImagePlusImages.of(image);
    TypedStack typed = TypedStack.of(image);
    return typed == null
        ? view
        : LazyImage.ofPlanes(typed.type, view.dimensionsAsLongArray(), view.metadata, typed.planes);
  }
}
