package lacuna.io.tiff;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.LookUpTable;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.io.FileInfo;
import ij.io.RoiDecoder;
import ij.measure.Calibration;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.io.ImageFormats;
import lacuna.io.LoadedImage;
import lacuna.io.PageAssembler;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import lacuna.io.imageio.ImageIoReader;
import org.jspecify.annotations.Nullable;

/** Makes an image of a TIFF's pages, by the ImageJ, OME or tifffile description of its axes. */
public final class TiffReader {
  private final TiffFile file;
  private final String name;
  private final TiffPage first;
  private final String description;
  private final ImageJDescription imagej;
  private final @Nullable OmeXml ome;
  private final PageAssembler assembly;

  public TiffReader(TiffFile file) throws IOException {
    this.file = file;
    name = String.valueOf(file.path.getFileName());
    TiffDirectory directory = file.first();
    if (directory.has(TiffTag.ZEISS_LSM) || directory.has(TiffTag.METAMORPH)) {
      throw UnreadableFileException.unsupported(
          directory.has(TiffTag.ZEISS_LSM) ? "is a Zeiss LSM file" : "is a MetaMorph stack");
    }
    first = new TiffPage(directory);
    description = directory.text(TiffTag.DESCRIPTION);
    imagej = new ImageJDescription(description);
    ome = OmeXml.isOme(description) ? new OmeXml(description) : null;
    boolean colour = first.photometric == TiffPage.RGB;
    assembly =
        new PageAssembler(first.width, first.height, first.samples, colour, first.hasAlpha());
  }

  public LoadedImage read() throws IOException {
    StackExtent extent = readPages();
    FileInfo info = ImageFormats.origin(file.path, FileInfo.TIFF);
    ImageJTags.read(first.directory, info);
    ImagePlus image = assembly.build(name, extent, palette());
    calibrate(image);
    if (first.photometric == TiffPage.PALETTE && !imagej.isPresent() && ome == null) {
      ImageIoReader.markIndexed(image);
    }
    image.setFileInfo(info);
    if (image.getNChannels() > 1 && image.getBitDepth() != 24) {
      image =
          new CompositeImage(
              image, imagej.mode(assembly.isSplitColour() ? IJ.COMPOSITE : IJ.COLOR));
      if (info.displayRanges == null && !imagej.isPresent()) {
        ((CompositeImage) image).resetDisplayRanges();
      }
    }
    if (ome != null) {
      ome.label(image);
    }
    annotate(image, info);
    if (first.directory.integer(TiffTag.ORIENTATION, 1) != 1) {
      assembly.notes.add(name + " asks to be shown turned or flipped; it is taken as stored.");
    }
    return new LoadedImage(image, assembly);
  }

  private StackExtent readPages() throws IOException {
    // ImageJ and tifffile may give only the first page a directory, and let the others follow it.
    long step = first.contiguousBytes();
    boolean alone = first.directory.next == 0;
    List<TiffPage> pages = alone ? Collections.singletonList(first) : fullSizePages();
    int perPage = first.photometric == TiffPage.RGB && first.samples.bits == 8 ? 1 : first.perPixel;
    StackExtent extent;
    if (ome != null) {
      extent = ome.extent(first);
    } else if (imagej.isPresent()) {
      long claimed = imagej.images() == (long) pages.size() * perPage ? 0 : imagej.images();
      extent = imagej.extent(Math.max(claimed, pages.size()), perPage);
    } else {
      extent = StackExtent.ofShape(description, first, pages.size());
    }
    int[] table = ome == null ? null : ome.pages(extent, pages.size(), name);
    boolean follow = extent.pages() > pages.size();
    if (follow && (!alone || step == 0)) {
      throw UnreadableFileException.truncated(
          "it has " + pages.size() + " of its " + extent.pages() + " planes");
    }
    file.require(first.offset(), follow ? Math.multiplyExact(step, (long) extent.pages()) : 0);
    assembly.reserve(extent.pages(), first.perPixel);
    for (int i = 0; i < extent.pages(); i++) {
      int at = table == null ? extent.position(i) : table[extent.position(i)];
      TiffPage page = follow ? first : pages.get(at);
      Object[] planes = page.read(follow ? at * step : 0);
      if (first.samples.bits == 1 && first.photometric != TiffPage.PALETTE) {
        PageAssembler.stretch((byte[]) planes[0]);
      }
      assembly.rounded |= page.samples.rounded;
      assembly.add(planes);
    }
    return extent;
  }

  /** Returns the pages other than thumbnails, pyramid levels and transparency masks. */
  private List<TiffPage> fullSizePages() throws IOException {
    List<TiffPage> pages = new ArrayList<>();
    for (TiffDirectory directory : file.directories()) {
      boolean lesser = (directory.integer(TiffTag.SUBFILE_TYPE, 0) & 5) != 0;
      if (directory.index == 0 || !lesser) {
        TiffPage page = new TiffPage(directory);
        if (!page.isLike(first)) {
          throw UnreadableFileException.unsupported("has pages of different sizes or types");
        }
        pages.add(page);
      }
    }
    return pages;
  }

  private @Nullable ColorModel palette() throws IOException {
    long[] map = first.directory.integers(TiffTag.COLOR_MAP);
    int size = map.length / 3;
    if (size == 0 || size > 256) {
      boolean inverted = first.photometric == TiffPage.WHITE_IS_ZERO;
      return inverted ? LookUpTable.createGrayscaleColorModel(true) : null;
    }
    // Some writers leave their 8-bit colours in the low byte.
    int shift = Arrays.stream(map).allMatch(value -> value < 256) ? 0 : 8;
    byte[][] colours = new byte[3][256];
    for (int i = 0; i < 3 * size; i++) {
      colours[i / size][i % size] = (byte) (map[i] >> shift);
    }
    return new IndexColorModel(8, 256, colours[0], colours[1], colours[2]);
  }

  /** Follows ImageJ, which takes 72 dots an inch to mean that there is no scale. */
  private void calibrate(ImagePlus image) throws IOException {
    Calibration calibration = image.getLocalCalibration();
    long unit = first.directory.integer(TiffTag.RESOLUTION_UNIT, 1);
    double width = first.directory.reciprocal(TiffTag.X_RESOLUTION);
    double height = first.directory.reciprocal(TiffTag.Y_RESOLUTION);
    boolean screen = unit == 2 && Math.abs(width * 72 - 1) < 1e-6;
    if (width > 0 && height > 0 && !screen) {
      boolean microns = unit == 3 && width <= 1e-3 && !imagej.isPresent();
      calibration.pixelWidth = microns ? 1e4 * width : width;
      calibration.pixelHeight = microns ? 1e4 * height : height;
      calibration.setUnit(microns ? "um" : unit == 3 ? "cm" : unit == 2 ? "inch" : "pixel");
    }
    if (imagej.isPresent()) {
      imagej.apply(image, unit == 3);
    } else if (ome != null) {
      ome.calibrate(calibration);
    }
  }

  private void annotate(ImagePlus image, FileInfo info) throws IOException {
    String text = info.info == null ? foreignText() : info.info;
    if (!text.isEmpty()) {
      image.setProperty("Info", text);
    }
    if (info.properties != null) {
      image.setProperties(info.properties);
    }
    String[] labels = info.sliceLabels == null ? new String[0] : info.sliceLabels;
    for (int i = 0; i < Math.min(labels.length, image.getStackSize()); i++) {
      image.getStack().setSliceLabel(labels[i].isEmpty() ? null : labels[i], i + 1);
    }
    if (labels.length == 1 && image.getStackSize() == 1) {
      image.setProp("Slice_Label", labels[0]);
    }
    if (info.roi != null) {
      image.setRoi(RoiDecoder.openFromByteArray(info.roi));
    }
    if (info.overlay != null) {
      image.setOverlay(overlay(info.overlay));
    }
  }

  /** Returns the fields of another program's TIFF that ImageJ shows as its info. */
  private String foreignText() throws IOException {
    StringBuilder text = new StringBuilder();
    String[] names = {"ImageDescription", "Software", "DateTime", "Artist"};
    int[] tags = {TiffTag.DESCRIPTION, TiffTag.SOFTWARE, TiffTag.DATE_TIME, TiffTag.ARTIST};
    for (int i = imagej.isPresent() ? 1 : 0; i < tags.length; i++) {
      String value = first.directory.text(tags[i]);
      text.append(value.isEmpty() ? "" : names[i] + ": " + value + "\n");
    }
    return text.toString();
  }

  /** The first ROI carries the overlay's own settings. */
  private static Overlay overlay(byte[][] encoded) throws UnreadableFileException {
    Overlay overlay = new Overlay();
    for (byte[] bytes : encoded) {
      Roi roi = RoiDecoder.openFromByteArray(bytes);
      if (roi == null) {
        throw UnreadableFileException.corrupt("its overlay does not decode");
      }
      if (overlay.size() == 0) {
        overlay = roi.getPrototypeOverlay().create();
      }
      overlay.add(roi);
    }
    return overlay;
  }
}
