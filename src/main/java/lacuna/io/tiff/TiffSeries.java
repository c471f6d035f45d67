package lacuna.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import lacuna.image.SampleType;
import lacuna.io.FileImage;
import lacuna.io.FileMetadata;
import lacuna.io.PageAssembler;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import org.jspecify.annotations.Nullable;

/** One image of a TIFF: its pages, their axes, and what its dialect knows about it. */
final class TiffSeries implements SeriesReader {
  /** Decodes a page, counted in the file's order, into a plane for each sample of a pixel. */
  interface PageReader {
    Object[] read(int index) throws IOException;
  }

  /** Adds to what the standard fields say. */
  interface Annotation {
    void apply(FileMetadata metadata) throws IOException;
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
  private final PageReader pages;

  TiffSeries(TiffPage first, StackExtent extent, PageReader pages) {
    this.first = first;
    this.extent = extent;
    this.pages = pages;
  }

  /** Returns a series of the pages of some directories, which must be enough for its extent. */
  static TiffSeries of(List<TiffDirectory> directories, StackExtent extent) throws IOException {
    TiffPage first = new TiffPage(directories.get(0));
    if (extent.pages() <= directories.size()) {
      return new TiffSeries(
          first, extent, index -> first.requireLike(directories.get(index)).read(0));
    }
    // ImageJ, tifffile and MetaMorph may give only the first page a directory.
    long step = directories.size() == 1 ? first.contiguousBytes() : 0;
    if (step == 0) {
      throw UnreadableFileException.truncated(
          "it has " + directories.size() + " of its " + extent.pages() + " planes");
    }
    first.directory.file.require(first.offset(), Math.multiplyExact(step, (long) extent.pages()));
    return new TiffSeries(first, extent, index -> first.read(index * step));
  }

  /** Says that an instrument wrote the series, and what else it recorded. */
  TiffSeries measured(Annotation annotation) {
    intensities = true;
    annotations.add(annotation);
    return this;
  }

  @Override
  public FileImage read() throws IOException {
    SampleType type = first.samples.type;
    long copies = transposition == null ? 1 : 2;
    FileImage.requireMemory(
        type, first.width, first.height, copies * extent.pages() * first.perPixel);
    FileMetadata metadata = new FileMetadata();
    PageAssembler assembler = new PageAssembler(first.width, first.height, type, metadata);
    if (!samplesAreChannels && transposition == null) {
      metadata.colour = first.photometric == TiffPage.RGB;
      assembler.setAlpha(first.hasAlpha() ? first.samples.fullScale() : Double.NaN);
    }
    for (int i = 0; i < extent.pages(); i++) {
      assembler.add(pages.read(extent.position(i)));
    }
    TiffFieldReader.read(first, intensities, metadata);
    for (Annotation annotation : annotations) {
      annotation.apply(metadata);
    }
    FileImage image = assembler.build(extent);
    return transposition == null ? image : transposition.apply(image, first);
  }
}
