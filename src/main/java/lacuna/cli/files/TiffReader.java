package lacuna.cli.files;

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
import org.jspecify.annotations.Nullable;

/** Makes an image of a TIFF's pages, by the ImageJ, OME or tifffile description of its axes. */
final class TiffReader {
  private final TiffFile file;
  private final String name;
  private final Page first;
  private final String description;
  private final ImageJText imagej;
  private final @Nullable OmeXml ome;
  private final Assembly assembly;

  TiffReader(TiffFile file) throws IOException {
    this.file = file;
    name = String.valueOf(file.path.getFileName());
    Directory directory = file.first();
    if (directory.has(Tag.ZEISS_LSM) || directory.has(Tag.METAMORPH)) {
      throw Unreadable.unsupported(
          directory.has(Tag.ZEISS_LSM) ? "is a Zeiss LSM file" : "is a MetaMorph stack");
    }
    first = new Page(directory);
    description = directory.text(Tag.DESCRIPTION);
    imagej = new ImageJText(description);
    ome = OmeXml.isOme(description) ? new OmeXml(description) : null;
    boolean colour = first.photometric == Page.RGB;
    assembly = new Assembly(first.width, first.height, first.samples, colour, first.hasAlpha());
  }

  Picture read() throws IOException {
    Extent extent = readPages();
    FileInfo info = ImageFiles.origin(file.path, FileInfo.TIFF);
    ImageJTags.read(first.directory, info);
    ImagePlus image = assembly.build(name, extent, palette());
    calibrate(image);
    if (first.photometric == Page.PALETTE && !imagej.isPresent() && ome == null) {
      Rasters.markIndexed(image);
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
    if (first.directory.integer(Tag.ORIENTATION, 1) != 1) {
      assembly.notes.add(name + " asks to be shown turned or flipped; it is taken as stored.");
    }
    return new Picture(image, assembly);
  }

  private Extent readPages() throws IOException {
    // ImageJ and tifffile may give only the first page a directory, and let the others follow it.
    long step = first.contiguousBytes();
    boolean alone = first.directory.next == 0;
    List<Page> pages = alone ? Collections.singletonList(first) : fullSizePages();
    int perPage = first.photometric == Page.RGB && first.samples.bits == 8 ? 1 : first.perPixel;
    Extent extent;
    if (ome != null) {
      extent = ome.extent(first);
    } else if (imagej.isPresent()) {
      long claimed = imagej.images() == (long) pages.size() * perPage ? 0 : imagej.images();
      extent = imagej.extent(Math.max(claimed, pages.size()), perPage);
    } else {
      extent = Extent.ofShape(description, first, pages.size());
    }
    int[] table = ome == null ? null : ome.pages(extent, pages.size(), name);
    boolean follow = extent.pages() > pages.size();
    if (follow && (!alone || step == 0)) {
      throw Unreadable.truncated(
          "it has " + pages.size() + " of its " + extent.pages() + " planes");
    }
    file.require(first.offset(), follow ? Math.multiplyExact(step, (long) extent.pages()) : 0);
    assembly.reserve(extent.pages(), first.perPixel);
    for (int i = 0; i < extent.pages(); i++) {
      int at = table == null ? extent.position(i) : table[extent.position(i)];
      Page page = follow ? first : pages.get(at);
      Object[] planes = page.read(follow ? at * step : 0);
      if (first.samples.bits == 1 && first.photometric != Page.PALETTE) {
        Assembly.stretch((byte[]) planes[0]);
      }
      assembly.rounded |= page.samples.rounded;
      assembly.add(planes);
    }
    return extent;
  }

  /** Returns the pages other than thumbnails, pyramid levels and transparency masks. */
  private List<Page> fullSizePages() throws IOException {
    List<Page> pages = new ArrayList<>();
    for (Directory directory : file.directories()) {
      boolean lesser = (directory.integer(Tag.SUBFILE_TYPE, 0) & 5) != 0;
      if (directory.index == 0 || !lesser) {
        Page page = new Page(directory);
        if (!page.isLike(first)) {
          throw Unreadable.unsupported("has pages of different sizes or types");
        }
        pages.add(page);
      }
    }
    return pages;
  }

  private @Nullable ColorModel palette() throws IOException {
    long[] map = first.directory.integers(Tag.COLOR_MAP);
    int size = map.length / 3;
    if (size == 0 || size > 256) {
      boolean inverted = first.photometric == Page.WHITE_IS_ZERO;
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
    long unit = first.directory.integer(Tag.RESOLUTION_UNIT, 1);
    double width = first.directory.reciprocal(Tag.X_RESOLUTION);
    double height = first.directory.reciprocal(Tag.Y_RESOLUTION);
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
    int[] tags = {Tag.DESCRIPTION, Tag.SOFTWARE, Tag.DATE_TIME, Tag.ARTIST};
    for (int i = imagej.isPresent() ? 1 : 0; i < tags.length; i++) {
      String value = first.directory.text(tags[i]);
      text.append(value.isEmpty() ? "" : names[i] + ": " + value + "\n");
    }
    return text.toString();
  }

  /** The first ROI carries the overlay's own settings. */
  private static Overlay overlay(byte[][] encoded) throws Unreadable {
    Overlay overlay = new Overlay();
    for (byte[] bytes : encoded) {
      Roi roi = RoiDecoder.openFromByteArray(bytes);
      if (roi == null) {
        throw Unreadable.corrupt("its overlay does not decode");
      }
      if (overlay.size() == 0) {
        overlay = roi.getPrototypeOverlay().create();
      }
      overlay.add(roi);
    }
    return overlay;
  }
}
