package lacuna.io.tiff;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.SharedCache;
import lacuna.image.Xyczt;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.util.Intervals;

/**
 * Reads any rectangle of the pages of one image. Uncompressed samples come straight from the file.
 * Other strips and tiles are decoded whole, and the last ones are cached.
 */
final class TiffPixels {
  private final TiffPage first;
  private final List<TiffDirectory> directories;

  /** The bytes from one page to the next if only the first has a directory, and otherwise 0. */
  private final long step;

  private final SharedCache<Integer, TiffPage> pages;

  /** The samples of each strip or tile, by the numbers of its page and of itself. */
  private final SharedCache<List<Integer>, Object[]> segments;

  /** Checks that the directories are alike, and enough for so many pages. */
  TiffPixels(TiffPage first, List<TiffDirectory> directories, int count) throws IOException {
    this.first = first;
    this.directories = directories;
    // ImageJ, tifffile and MetaMorph may give only the first page a directory.
    step = count > 1 && directories.size() == 1 ? first.contiguousBytes() : 0;
    if (step > 0) {
      first.directory.file.require(first.offset(), Math.multiplyExact(step, (long) count));
    } else if (count > directories.size()) {
      throw UnreadableFileException.truncated(
          "it has " + directories.size() + " of its " + count + " planes");
    }
    first.directory.file.whileOpen(
        () -> {
          for (int index = 0; step == 0 && index < count; index++) {
            TiffDirectory directory = directories.get(index);
            inFileOf(directory, () -> first.requireLike(directory));
          }
          return this;
        });
    directories.forEach(directory -> directory.file.liftAllowance());
    pages =
        new SharedCache<>(
            index ->
                UnreadableFileException.unchecked(() -> first.requireLike(directories.get(index))),
            index -> 16L * first.offsets.length);
    segments =
        new SharedCache<>(
            key ->
                UnreadableFileException.unchecked(
                    () ->
                        new TiffSegmentDecoder(page(key.get(0)), key.get(1))
                            .decode(key.get(0) * step)),
            key ->
                (long) first.tileWidth
                    * first.tileHeight
                    * first.interleaved
                    * first.samples.type.heapBytes());
  }

  /** Reads with a directory's file open, and names that file in a refusal if it is another. */
  private <R> R inFileOf(TiffDirectory directory, UnreadableFileException.Reading<R> reading)
      throws IOException {
    TiffFile file = directory.file;
    return file.equals(first.directory.file)
        ? file.whileOpen(reading)
        : UnreadableFileException.inOther(file.path, () -> file.whileOpen(reading));
  }

  private TiffPage page(int index) {
    return step > 0 || index == 0 ? first : pages.get(index);
  }

  /** Returns the image whose channels are those of its pages, times the samples of a pixel. */
  LazyImage image(StackExtent extent, ImageMetadata metadata) throws IOException {
    int perPixel = first.perPixel;
    long[] size =
        new StackExtent("CZT", (long) extent.channels * perPixel, extent.slices, extent.frames)
            .size(first.width, first.height);
    int[] cell = {
      Math.min(first.width, first.tileWidth),
      Math.min(first.height, first.tileHeight),
      first.interleaved,
      1,
      1
    };
    if (first.tileWidth >= first.width) {
      cell[Y] = LazyImage.bandGrid(size).cellDimension(Y);
    }
    return LazyImage.ofPlaneParts(
        first.samples.type,
        new CellGrid(size, cell),
        metadata,
        part -> {
          int channel = (int) part.min(C);
          int index = extent.position(channel / perPixel, (int) part.min(Z), (int) part.min(T));
          return UnreadableFileException.unchecked(
              () ->
                  inFileOf(
                      directories.get(step > 0 ? 0 : index),
                      () -> read(index, channel % perPixel, part)));
        });
  }

  private SampleBlock read(int index, int sample, Interval part) throws IOException {
    TiffPage page = page(index);
    SampleType type = page.samples.type;
    int firstSegment = page.isPlanar() ? sample * page.across() * page.down() : 0;
    int inPixel = page.isPlanar() ? 0 : sample;
    long shift = index * step + (long) inPixel * type.bytes();
    TiffFile file = page.directory.file;
    if (page.isRaw() && page.contiguousBytes() > 0) {
      return file.rectangle(
          page.offsets[firstSegment] + shift, type, page.width, page.interleaved, part);
    }
    SampleBlock block = new SampleBlock(part, type);
    for (long row = part.min(Y) / page.tileHeight; row <= part.max(Y) / page.tileHeight; row++) {
      for (long column = part.min(X) / page.tileWidth;
          column <= part.max(X) / page.tileWidth;
          column++) {
        int segment = (int) (firstSegment + row * page.across() + column);
        long[] corner = {page.left(segment), page.top(segment), 0, 0, 0};
        Interval columns = Xyczt.with(part, X, corner[X], corner[X] + page.columns(segment));
        Interval place = Xyczt.with(columns, Y, corner[Y], corner[Y] + page.rows(segment));
        if (page.isRaw() && !page.isEmpty(segment)) {
          Interval both = Intervals.intersect(place, part);
          Interval inside = Intervals.translateInverse(both, corner);
          block.paste(
              file.rectangle(
                      page.offsets[segment] + shift, type, page.tileWidth, page.interleaved, inside)
                  .movedTo(both));
        } else {
          block.paste(
              new SampleBlock(place, type, segments.get(Arrays.asList(index, segment))[inPixel]));
        }
      }
    }
    return block;
  }
}
