package lacuna.io;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.Z;

import ij.IJ;
import ij.gui.Overlay;
import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.io.RoiEncoder;
import ij.measure.Calibration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.PlaneInsertion;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import org.jspecify.annotations.Nullable;

/**
 * The settings that ImageJ stores with an image and that {@link ImageMetadata} has no fields for,
 * such as the display ranges, the lookup tables, the selection and the overlay. They are attached
 * to the metadata with {@link ImageMetadata#keep}. All copies of the metadata share this object, so
 * change only a {@link #copy} of it.
 */
public final class ImageJSettings implements PlaneInsertion.Movable, Cloneable {
  private static final int WHITE = 0xffffff;

  /** ImageJ's colours of channels: red, green, blue, white, cyan, magenta and yellow. */
  private static final int[] USUAL_COLOURS = {
    0xff0000, 0x00ff00, 0x0000ff, WHITE, 0x00ffff, 0xff00ff, 0xffff00
  };

  /** How channels are shown, as in {@link IJ#COMPOSITE}; or 0 if nothing is said. */
  public int mode;

  public boolean hyperstack;

  /**
   * Whether the units of length are those that the image had in ImageJ, where its user chose them.
   */
  public boolean ownUnits;

  /** The lowest and the highest displayed sample of each channel, or no values. */
  public double[] ranges = {};

  /** The reds, greens and blues of each channel's lookup table, or no tables. */
  public byte[][] luts = {};

  /** The selection in the format of a .roi file, or no bytes. */
  public byte[] selectionBytes = {};

  /** The ROIs of the overlay in that format. */
  public byte[][] overlayBytes = {};

  /** The calibration of intensities, if it is not a straight line. Only its function counts. */
  public @Nullable Calibration curve;

  public double framesPerSecond;
  public boolean loop;
  public boolean invertY;
  public @Nullable String calibrationInfo;

  /** A window's channel, slice and frame, from 1. No file holds this or the two that follow. */
  public int[] position = {1, 1, 1};

  public boolean[] activeChannels = {};
  public boolean hideOverlay;

  /** Returns an image's settings, which are empty if it has none. */
  public static ImageJSettings of(ImageMetadata metadata) {
    ImageJSettings settings = metadata.header(ImageJSettings.class);
    return settings == null ? new ImageJSettings() : settings;
  }

  /** Returns a copy that shares the arrays. */
  public ImageJSettings copy() {
    try {
      return (ImageJSettings) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  public @Nullable Roi selection() {
    return selectionBytes.length == 0 ? null : RoiFiles.embedded(selectionBytes);
  }

  public ImageJSettings withSelection(@Nullable Roi selection) {
    ImageJSettings copy = copy();
    copy.selectionBytes = selection == null ? new byte[0] : RoiEncoder.saveAsByteArray(selection);
    return copy;
  }

  public @Nullable Overlay overlay() {
    if (overlayBytes.length == 0) {
      return null;
    }
    // The first ROI carries the overlay's own settings.
    Overlay overlay = RoiFiles.embedded(overlayBytes[0]).getPrototypeOverlay().create();
    Arrays.stream(overlayBytes).map(RoiFiles::embedded).forEach(overlay::add);
    return overlay;
  }

  public ImageJSettings withOverlay(@Nullable Overlay overlay) {
    ImageJSettings copy = copy();
    copy.overlayBytes = new byte[overlay == null ? 0 : overlay.size()][];
    for (int i = 0; overlay != null && i < overlay.size(); i++) {
      Roi roi = (Roi) overlay.get(i).clone();
      roi.setPrototypeOverlay(overlay);
      copy.overlayBytes[i] = RoiEncoder.saveAsByteArray(roi);
    }
    return copy;
  }

  /**
   * Takes a calibration's function: into the metadata if it is a straight line, else as the curve.
   */
  public void takeFunction(Calibration calibration, ImageMetadata metadata) {
    boolean line =
        calibration.getFunction() == Calibration.STRAIGHT_LINE && !calibration.zeroClip();
    metadata.valueOffset = line ? calibration.getCoefficients()[0] : 0;
    metadata.valueScale = line ? calibration.getCoefficients()[1] : 1;
    metadata.valueUnit = calibration.getValueUnit().replace(Calibration.DEFAULT_VALUE_UNIT, "");
    curve = calibration.calibrated() && !line ? calibration.copy() : null;
  }

  /** Returns whether ImageJ holds an image's colours in one plane. */
  public static boolean isPacked(LazyImage image) {
    return image.metadata.rgb && image.type == SampleType.UINT8 && image.channels() % 3 == 0;
  }

  /** Returns how an image's channels are shown, as in {@link IJ#COMPOSITE}. */
  public static int mode(ImageMetadata metadata) {
    int mode = of(metadata).mode;
    return mode != 0
        ? mode
        : metadata.colour ? IJ.COMPOSITE : metadata.transparent ? IJ.GRAYSCALE : IJ.COLOR;
  }

  /** Returns each channel's displayed range. If none is stated, it is that of the first plane. */
  public static double[] channelRanges(LazyImage image) {
    double[] stated = of(image.metadata).ranges;
    if (stated.length == 2 * image.channels()) {
      return stated;
    }
    double[] ranges = new double[2 * image.channels()];
    for (int c = 0; c < image.channels(); c++) {
      ranges[2 * c + 1] = 255;
      if (image.type != SampleType.UINT8) {
        SampleScans.Statistics values = new SampleScans.Statistics(image, Xyczt.plane(image, c));
        ranges[2 * c] = values.minimum;
        ranges[2 * c + 1] = values.maximum;
      }
    }
    return ranges;
  }

  /**
   * Returns each channel's lookup table: the stated one, one of its colour, or ImageJ's default.
   */
  public static byte[][] channelLuts(LazyImage image) {
    ImageMetadata metadata = image.metadata;
    int count = image.channels();
    if (of(metadata).luts.length == count) {
      return of(metadata).luts;
    }
    byte[][] luts = new byte[count][768];
    for (int c = 0; c < count; c++) {
      // White is what OME-XML has for a channel with no colour.
      int named = metadata.channelColours.size() == count ? metadata.channelColours.get(c) : WHITE;
      int usual =
          metadata.rgb
              ? USUAL_COLOURS[c % 3]
              : count > USUAL_COLOURS.length ? WHITE : USUAL_COLOURS[c];
      int colour = named == WHITE ? usual : named;
      for (int i = 0; i < 768; i++) {
        luts[c][i] = (byte) (i % 256 * (colour >> (16 - i / 256 * 8) & 0xff) / 255);
      }
    }
    return luts;
  }

  /** Returns a label for each of ImageJ's planes: its own, or else the name of its channel. */
  public static List<String> labels(LazyImage image) {
    ImageMetadata metadata = image.metadata;
    int step = isPacked(image) ? 3 : 1;
    boolean own = metadata.planeLabels.size() == image.planeCount();
    List<String> names =
        metadata.rgb && step == 1
            ? Arrays.asList("Red", "Green", "Blue")
            : step == 1 && metadata.channelNames.size() == image.channels()
                ? metadata.channelNames
                : Collections.singletonList("");
    return IntStream.range(0, image.planeCount() / step)
        .mapToObj(
            n ->
                own && !metadata.planeLabels.get(n * step).isEmpty()
                    ? metadata.planeLabels.get(n * step)
                    : names.get(n % names.size()))
        .collect(Collectors.toList());
  }

  /**
   * Gives an image the labels of ImageJ's planes. Its channels get their colours from the lookup
   * tables, and their names from labels that are the same in all their planes.
   */
  public static void describePlanes(LazyImage image, List<String> labels) {
    ImageMetadata metadata = image.metadata;
    int step = isPacked(image) ? 3 : 1;
    int channels = image.channels();
    metadata.planeLabels.clear();
    if (labels.stream().anyMatch(label -> !label.isEmpty())) {
      for (int n = 0; n < image.planeCount(); n++) {
        metadata.planeLabels.add(n / step < labels.size() ? labels.get(n / step) : "");
      }
      List<String> all = metadata.planeLabels;
      if (channels > step
          && metadata.channelNames.isEmpty()
          && IntStream.range(0, all.size())
              .allMatch(n -> all.get(n).equals(all.get(n % channels)))) {
        metadata.channelNames.addAll(all.subList(0, channels));
      }
    }
    if (of(metadata).luts.length == channels) {
      metadata.channelColours.clear();
      for (byte[] lut : of(metadata).luts) {
        metadata.channelColours.add(
            (lut[255] & 0xff) << 16 | (lut[511] & 0xff) << 8 | (lut[767] & 0xff));
      }
    }
  }

  @Override
  public ImageJSettings movedBy(PlaneInsertion insertion) {
    Overlay overlay = overlay();
    Roi selection = selection();
    for (int i = 0; overlay != null && i < overlay.size(); i++) {
      move(overlay.get(i), insertion);
    }
    if (selection != null) {
      move(selection, insertion);
    }
    ImageJSettings moved = withOverlay(overlay).withSelection(selection);
    moved.position = position.clone();
    moved.position[insertion.axis - C] = 1 + insertion.move(position[insertion.axis - C] - 1, 1);
    return moved;
  }

  /** Moves a ROI's positions, which count from 1. Position 0 means all planes, and stays. */
  private static void move(Roi roi, PlaneInsertion insertion) {
    LazyImage source = insertion.source;
    int perPosition =
        source.planeCount() / (int) source.dimension(insertion.axis) / (isPacked(source) ? 3 : 1);
    IntUnaryOperator plane = number -> 1 + insertion.move(number - 1, perPosition);
    IntUnaryOperator place = number -> 1 + insertion.move(number - 1, 1);
    if (roi instanceof PointRoi
        && IntStream.range(0, roi.size()).anyMatch(i -> ((PointRoi) roi).getPointPosition(i) > 0)) {
      PointRoi points = (PointRoi) roi;
      int[] counters = points.getCounters();
      for (int i = 0; i < points.size(); i++) {
        // ImageJ packs a point's position above its counter.
        counters[i] = plane.applyAsInt(points.getPointPosition(i)) << 8 | (counters[i] & 0xff);
      }
      points.setCounters(counters);
    } else if (roi.hasHyperStackPosition()) {
      roi.setPosition(
          roi.getCPosition(),
          insertion.axis == Z ? place.applyAsInt(roi.getZPosition()) : roi.getZPosition(),
          insertion.axis == T ? place.applyAsInt(roi.getTPosition()) : roi.getTPosition());
    } else if (roi.getPosition() > 0) {
      roi.setPosition(plane.applyAsInt(roi.getPosition()));
    }
  }
}
