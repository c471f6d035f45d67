package lacuna.io.tiff;

import ij.LookUpTable;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.io.MaskPolarity;

/** Tells whether a TIFF's colour map is a lookup table, a list of greys or a palette of colours. */
final class TiffPalette {
  private TiffPalette() {}

  /**
   * Returns an image with the colour map of its first page.
   *
   * @param intensities whether its values are known not to be indices of colours
   */
  static LazyImage apply(TiffPage page, boolean intensities, LazyImage image) throws IOException {
    ImageMetadata metadata = image.metadata;
    long[] map = page.directory.integers(TiffTag.COLOR_MAP);
    int size = map.length / 3;
    if (size == 0 || size > 256) {
      if (page.photometric == TiffPage.WHITE_IS_ZERO) {
        metadata.palette = (IndexColorModel) LookUpTable.createGrayscaleColorModel(true);
        double black = page.samples.fullScale();
        metadata.showsBlack = intensities ? null : value -> value == black;
      }
      return image;
    }
    // Some writers leave their 8-bit colours in the low byte.
    int shift = Arrays.stream(map).allMatch(value -> value < 256) ? 0 : 8;
    byte[][] colours = new byte[3][256];
    for (int i = 0; i < 3 * size; i++) {
      colours[i / size][i % size] = (byte) (map[i] >> shift);
    }
    IndexColorModel palette = new IndexColorModel(8, 256, colours[0], colours[1], colours[2]);
    boolean indices = page.photometric == TiffPage.PALETTE && image.type == SampleType.UINT8;
    boolean grey = Arrays.equals(colours[0], colours[1]) && Arrays.equals(colours[0], colours[2]);
    if (indices && !intensities && grey && !isMonotonic(colours[0])) {
      // Encoders order a palette of greys as they please.
      return image.map(
          image.type,
          block -> {
            byte[] samples = (byte[]) block.array;
            for (int i = 0; i < samples.length; i++) {
              samples[i] = colours[0][samples[i] & 0xff];
            }
            return block;
          });
    }
    boolean declared =
        new ImageJDescription(page.directory.text(TiffTag.DESCRIPTION)).flag("8bitcolor");
    metadata.palette = palette;
    metadata.indexed = indices && (declared || (!intensities && !grey));
    metadata.showsBlack = indices && !intensities ? MaskPolarity.blackEntries(palette) : null;
    return image;
  }

  /** Returns whether greys only rise or only fall. Black entries at the end are padding. */
  private static boolean isMonotonic(byte[] greys) {
    int end = greys.length;
    while (end > 0 && greys[end - 1] == 0) {
      end--;
    }
    IntSummaryStatistics steps =
        IntStream.range(1, end)
            .map(i -> (greys[i] & 0xff) - (greys[i - 1] & 0xff))
            .summaryStatistics();
    return steps.getMin() >= 0 || steps.getMax() <= 0;
  }
}
