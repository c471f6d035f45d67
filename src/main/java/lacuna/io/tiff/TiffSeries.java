package lacuna.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.io.OpacityChannel;
import lacuna.io.StackExtent;
import lacuna.io.StoredSamples;
import org.jspecify.annotations.Nullable;

/** One image of a TIFF: its pages, their axes, and what its dialect knows about it. */
final class TiffSeries implements SeriesReader {
  /** Adds to what the standard fields say. */
  interface Annotation {
    void apply(ImageMetadata metadata) throws IOException;
  }

  final TiffPage first;

  /** What to add to the metadata. */
  final List<Annotation> annotations = new ArrayList<>();

  /** Whether the values are known to be intensities, so that a palette is only a lookup table. */
  boolean intensities;

  /** Whether the samples of a pixel are channels, even if the page calls them colours. */
  boolean samplesAreChannels;

  /** Puts samples in their places, where the pages are not the image's planes. */
  TifffileDialect.@Nullable Transposition transposition;

  private final StackExtent extent;
  private final List<TiffDirectory> directories;

  private TiffSeries(List<TiffDirectory> directories, StackExtent extent) throws IOException {
    first = new TiffPage(directories.get(0));
    this.extent = extent;
    this.directories = directories;
  }

  /** Returns a series of the pages of some directories, in the order that the extent gives. */
  static TiffSeries of(List<TiffDirectory> directories, StackExtent extent) throws IOException {
    return new TiffSeries(directories, extent);
  }

  /** Says that an instrument wrote the series, and what else it recorded. */
  TiffSeries measured(Annotation annotation) {
    intensities = true;
    annotations.add(annotation);
    return this;
  }

  @Override
  public LazyImage read() throws IOException {
    ImageMetadata metadata = new ImageMetadata();
    LazyImage image = new TiffPixels(first, directories, extent.pages()).image(extent, metadata);
    if (transposition != null) {
      image = transposition.apply(image.inMemory(), first);
    } else if (!samplesAreChannels) {
      metadata.colour = first.photometric == TiffPage.RGB;
      image =
          OpacityChannel.resolve(
              image, first.perPixel, first.hasAlpha() ? first.samples.fullScale() : Double.NaN);
    }
    TiffFieldReader.read(first, image);
    for (Annotation annotation : annotations) {
      annotation.apply(metadata);
    }
    return StoredSamples.fromImageJ(TiffPalette.apply(first, intensities, image));
  }
}
