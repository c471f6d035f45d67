package lacuna.imagej.image;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.core.HeapGuard;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleType;
import lacuna.io.FileNames;
import lacuna.io.ImageJSettings;
import lacuna.io.StoredSamples;
import org.jspecify.annotations.Nullable;

/** Makes a {@link LazyImage} of an ImagePlus, and the reverse. */
public final class ImagePlusImages {
  /**
   * A property that ImageJ neither shows nor saves. It holds what an ImagePlus has no place for.
   */
  private static final String METADATA = "Lacuna image metadata";

  private static final String SINGLE_LABEL = "Slice_Label";

  private ImagePlusImages() {}

  /**
   * Returns a view of an image as it is now, with its rows as they are shown. It shares the arrays
   * of planes in memory, and reads those of a virtual stack when they are needed.
   */
  public static LazyImage of(ImagePlus source) {
    ImageMetadata metadata = describe(source);
    long[] size = {
      source.getWidth(),
      source.getHeight(),
      source.getNChannels(),
      source.getNSlices(),
      source.getNFrames()
    };
    LazyImage image =
        source.hasImageStack() && source.getImageStack() instanceof LazyImageStack
            ? ((LazyImageStack) source.getImageStack()).untouched(source)
            : null;
    if (image == null) {
      image = ImageJPlanes.read(source, size, metadata);
    } else {
      // The calibration is that of ImageJ's planes, in which signed samples are too high.
      image =
          StoredSamples.fromImageJ(
              (image.type == SampleType.INT16 ? StoredSamples.withOtherSign(image) : image)
                  .with(metadata));
    }
    // For a single image, a stack would make up a label from the title and the info.
    Stream<@Nullable String> labels =
        source.hasImageStack() && source.getStackSize() > 1
            ? IntStream.rangeClosed(1, source.getStackSize())
                .mapToObj(source.getImageStack()::getSliceLabel)
            : Stream.of(
                source.hasImageStack() && source.getProp(SINGLE_LABEL) == null
                    ? source.getImageStack().getSliceLabel(1)
                    : source.getProp(SINGLE_LABEL));
    ImageJSettings.describePlanes(
        image, labels.map(label -> Objects.toString(label, "")).collect(Collectors.toList()));
    return image;
  }

  private static ImageMetadata describe(ImagePlus source) {
    Object kept = source.getProperty(METADATA);
    ImageMetadata metadata =
        kept instanceof ImageMetadata ? ((ImageMetadata) kept).copy() : new ImageMetadata();
    metadata.title = source.getTitle();
    FileInfo file = source.getOriginalFileInfo();
    boolean named =
        file != null
            && file.directory != null
            && !file.directory.isEmpty()
            && file.fileName != null;
    metadata.file =
        named ? FileNames.resolve(FileNames.path(file.directory), file.fileName) : metadata.file;
    metadata.bottomUp = false;
    metadata.notes.clear();
    metadata.info = Objects.toString(source.getInfoProperty(), "");
    metadata.properties.clear();
    String[] pairs = source.getPropertiesAsArray();
    for (int i = 0; pairs != null && i + 1 < pairs.length; i += 2) {
      metadata.properties.put(pairs[i], pairs[i + 1]);
    }
    metadata.properties.remove(SINGLE_LABEL);
    metadata.rgb =
        source.getBitDepth() == 24
            || (metadata.rgb && source.getNChannels() % 3 == 0)
            || isRgb48(source);
    metadata.colour = metadata.rgb || (metadata.colour && source.getNChannels() >= 3);
    metadata.indexed = source.getType() == ImagePlus.COLOR_256;
    ImageJSettings settings =
        new ImageJSettings().withSelection(source.getRoi()).withOverlay(source.getOverlay());
    describeCalibration(source.getCalibration(), metadata, settings);
    describeDisplay(source, metadata, settings);
    metadata.keep(settings);
    return metadata;
  }

  /** ImageJ opens 16-bit RGB as three channels with these labels. */
  private static boolean isRgb48(ImagePlus source) {
    return source.isComposite()
        && source.getBitDepth() == 16
        && source.getStackSize() == 3
        && "Red".equals(source.getImageStack().getSliceLabel(1));
  }

  private static void describeCalibration(
      Calibration scale, ImageMetadata metadata, ImageJSettings settings) {
    LengthUnits.setLength(metadata, 0, scale.getXUnit(), Math.abs(scale.pixelWidth));
    LengthUnits.setLength(metadata, 1, scale.getYUnit(), Math.abs(scale.pixelHeight));
    LengthUnits.setLength(metadata, 2, scale.getZUnit(), Math.abs(scale.pixelDepth));
    metadata.origin = new double[] {scale.xOrigin, scale.yOrigin, scale.zOrigin};
    metadata.frameInterval = scale.frameInterval;
    metadata.timeUnit = scale.getTimeUnit();
    settings.takeFunction(scale, metadata);
    settings.framesPerSecond = scale.fps;
    settings.ownUnits = true;
    settings.loop = scale.loop;
    settings.invertY = scale.getInvertY();
    settings.calibrationInfo = scale.info;
  }

  private static void describeDisplay(
      ImagePlus source, ImageMetadata metadata, ImageJSettings settings) {
    settings.hyperstack = source.getOpenAsHyperStack() || source.isHyperStack();
    settings.hideOverlay = source.getHideOverlay();
    // Without a window, getZ can lag behind the current slice.
    settings.position = source.convertIndexToPosition(Math.max(1, source.getCurrentSlice()));
    metadata.palette = null;
    ImageProcessor shown = source.getProcessor();
    if (source.isComposite()) {
      LUT[] luts = source.getLuts();
      settings.mode = source.getCompositeMode();
      settings.activeChannels = ((CompositeImage) source).getActiveChannels().clone();
      settings.luts = Arrays.stream(luts).map(LUT::getBytes).toArray(byte[][]::new);
      settings.ranges =
          Arrays.stream(luts).flatMapToDouble(lut -> DoubleStream.of(lut.min, lut.max)).toArray();
    } else if (shown != null && source.getBitDepth() != 24) {
      metadata.palette = shown.isDefaultLut() ? null : (IndexColorModel) shown.getColorModel();
      metadata.indexed &= metadata.palette != null;
      settings.ranges = new double[] {shown.getMin(), shown.getMax()};
    }
  }

  /**
   * Returns an ImagePlus in memory, which shares the grey planes of an image that is in memory too.
   * A type that ImageJ lacks becomes 32-bit floats.
   */
  public static ImagePlus toImagePlus(LazyImage image) {
    LazyImage shown = StoredSamples.forImageJ(image, note -> {});
    int count = ImageJPlanes.count(shown);
    int bytes = Math.min(4, ImageJPlanes.bitDepth(shown) / 7);
    boolean shared = shown.isInMemory() && ImageJPlanes.isNative(shown);
    HeapGuard.require(shared ? 0 : (double) bytes * shown.width() * shown.height() * count);
    ImageStack stack = new ImageStack(shown.width(), shown.height());
    for (int n = 0; n < count; n++) {
      stack.addSlice(null, shared ? shown.sharedPlane(n) : ImageJPlanes.plane(shown, n));
    }
    return wrap(stack, shown);
  }

  /**
   * Returns an ImagePlus that reads each plane when it is shown, and holds only those that are set.
   */
  public static ImagePlus toVirtual(LazyImage image) {
    LazyImage shown = StoredSamples.forImageJ(image, note -> {});
    return wrap(new LazyImageStack(shown), shown);
  }

  /** Returns an ImagePlus of a stack, with all that is known of the image whose planes it holds. */
  static ImagePlus wrap(ImageStack stack, LazyImage image) {
    ImageMetadata metadata = image.metadata;
    ImageJSettings settings = ImageJSettings.of(metadata);
    int shift = image.type == SampleType.INT16 ? StoredSamples.SIGNED_SHIFT : 0;
    List<String> labels = ImageJSettings.labels(image);
    for (int n = 0; n < labels.size(); n++) {
      stack.setSliceLabel(labels.get(n).isEmpty() ? null : labels.get(n), n + 1);
    }
    if (!ImageJSettings.isPacked(image)) {
      ImageProcessor first = stack.getProcessor(1);
      if (metadata.palette != null) {
        first.setColorModel(metadata.palette);
      }
      if (settings.ranges.length >= 2) {
        first.setMinAndMax(settings.ranges[0] + shift, settings.ranges[1] + shift);
      } else {
        first.resetMinAndMax();
      }
      stack.update(first);
    }
    ImagePlus result = new ImagePlus(metadata.title, stack);
    result.setDimensions(
        stack.size() / image.slices() / image.frames(), image.slices(), image.frames());
    if (metadata.indexed && stack.getBitDepth() == 8) {
      result.setTypeToColor256();
    } else if (result.getNChannels() > 1 && !ImageJSettings.isPacked(image)) {
      result = composite(result, image, shift);
    }
    result.setOpenAsHyperStack(
        result.getNDimensions() > 3 || (settings.hyperstack && stack.size() > 1));
    calibrate(result, image);
    annotate(result, metadata);
    if (stack.size() == 1 && !labels.get(0).isEmpty()) {
      result.setProp(SINGLE_LABEL, labels.get(0));
    }
    if (stack.size() > 1 && Arrays.stream(settings.position).anyMatch(place -> place > 1)) {
      result.setPositionWithoutUpdate(
          settings.position[0], settings.position[1], settings.position[2]);
    }
    result.setRoi(settings.selection());
    return result;
  }

  private static ImagePlus composite(ImagePlus plain, LazyImage image, int shift) {
    CompositeImage result = new CompositeImage(plain, ImageJSettings.mode(image.metadata));
    byte[][] tables = ImageJSettings.channelLuts(image);
    double[] ranges = ImageJSettings.channelRanges(image);
    LUT[] luts = new LUT[tables.length];
    for (int c = 0; c < luts.length; c++) {
      byte[] table = tables[c];
      luts[c] =
          new LUT(
              Arrays.copyOf(table, 256),
              Arrays.copyOfRange(table, 256, 512),
              Arrays.copyOfRange(table, 512, 768));
      luts[c].min = ranges[2 * c] + shift;
      luts[c].max = ranges[2 * c + 1] + shift;
    }
    result.setLuts(luts);
    boolean[] active = ImageJSettings.of(image.metadata).activeChannels;
    System.arraycopy(active, 0, result.getActiveChannels(), 0, active.length);
    return result;
  }

  private static void calibrate(ImagePlus result, LazyImage image) {
    ImageMetadata metadata = image.metadata;
    ImageJSettings settings = ImageJSettings.of(metadata);
    Calibration scale = result.getLocalCalibration();
    String[] units = metadata.units;
    scale.setUnit(units[0].isEmpty() ? "pixel" : units[0]);
    scale.setYUnit(units[1].isEmpty() || units[1].equals(units[0]) ? null : units[1]);
    scale.setZUnit(units[2].isEmpty() || units[2].equals(units[0]) ? null : units[2]);
    scale.pixelWidth = metadata.voxelSize[0];
    scale.pixelHeight = metadata.voxelSize[1];
    scale.pixelDepth = metadata.voxelSize[2];
    scale.xOrigin = metadata.origin[0];
    scale.yOrigin = metadata.origin[1];
    scale.zOrigin = metadata.origin[2];
    scale.frameInterval = metadata.frameInterval;
    scale.setTimeUnit(metadata.timeUnit);
    scale.fps = settings.framesPerSecond;
    scale.loop = settings.loop;
    scale.setInvertY(settings.invertY);
    scale.info = settings.calibrationInfo;
    String unit =
        metadata.valueUnit.isEmpty() ? Calibration.DEFAULT_VALUE_UNIT : metadata.valueUnit;
    Calibration curve = settings.curve;
    if (image.type == SampleType.INT16) {
      scale.setSigned16BitCalibration();
    } else if (curve != null) {
      scale.setFunction(curve.getFunction(), curve.getCoefficients(), unit, curve.zeroClip());
      if (curve.getFunction() == Calibration.CUSTOM) {
        scale.setCTable(curve.getCTable(), unit);
      }
    } else if (metadata.hasValueScale()) {
      scale.setFunction(
          Calibration.STRAIGHT_LINE,
          new double[] {metadata.valueOffset, metadata.valueScale},
          unit);
    }
    scale.setValueUnit(unit);
  }

  private static void annotate(ImagePlus result, ImageMetadata metadata) {
    if (!metadata.info.isEmpty()) {
      result.setProperty("Info", metadata.info);
    }
    metadata.properties.forEach(result::setProp);
    result.setOverlay(ImageJSettings.of(metadata).overlay());
    result.setHideOverlay(ImageJSettings.of(metadata).hideOverlay);
    result.setProperty(METADATA, metadata);
  }
}
