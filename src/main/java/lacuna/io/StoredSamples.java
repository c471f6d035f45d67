package lacuna.io;

import ij.measure.Calibration;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;

/**
 * Converts an image's values to a type or a calibration that a file format, or ImageJ, can hold,
 * and tells the user about the conversion.
 */
public final class StoredSamples {
  /** How much too high ImageJ holds signed 16-bit values. */
  public static final int SIGNED_SHIFT = 32768;

  private StoredSamples() {}

  /** Returns an image in a type that holds its known values. */
  public static LazyImage as(
      LazyImage image, SampleType type, String format, Consumer<String> log) {
    if (type != image.type) {
      log.accept(
          (format + " has no " + image.type.key() + ", so the result is " + type.key())
              + ", which holds every known value.");
    }
    return image.as(type);
  }

  /** Returns whether an image's samples stand for other values than their own. */
  public static boolean isCalibrated(ImageMetadata metadata) {
    return metadata.hasValueScale() || ImageJSettings.of(metadata).curve != null;
  }

  /** Returns the values that an image's samples stand for, as floats if they are calibrated. */
  public static LazyImage calibrated(LazyImage image, String format, Consumer<String> log) {
    ImageMetadata source = image.metadata;
    if (!isCalibrated(source)) {
      return image;
    }
    ImageJSettings settings = ImageJSettings.of(source).copy();
    Calibration curve = settings.curve;
    DoubleUnaryOperator value =
        sample ->
            curve == null
                ? source.valueOffset + source.valueScale * sample
                : curve.getCValue(sample);
    boolean narrow =
        (image.type.bytes() <= 2 || image.type == SampleType.FLOAT32)
            && Math.abs(source.valueOffset / source.valueScale) < 1 << 20;
    SampleType type = narrow ? SampleType.FLOAT32 : SampleType.FLOAT64;
    ImageMetadata metadata = source.copy();
    metadata.valueOffset = 0;
    metadata.valueScale = 1;
    metadata.significantBits = 0;
    metadata.noData = Double.NaN;
    settings.curve = null;
    settings.ranges = Arrays.stream(settings.ranges).map(value).toArray();
    for (int at = 0; at + 1 < settings.ranges.length; at += 2) {
      Arrays.sort(settings.ranges, at, at + 2);
    }
    metadata.keep(settings);
    SampleScans.declareFloatFit(metadata, () -> narrow);
    log.accept(
        format
            + " has no calibration of these samples, so the result holds the calibrated values as "
            + type.key()
            + ".");
    return image
        .with(metadata)
        .map(
            type,
            samples -> {
              SampleBlock values = new SampleBlock(samples, type);
              for (int i = 0, count = samples.size(); i < count; i++) {
                values.set(i, value.applyAsDouble(samples.get(i)));
              }
              return values;
            });
  }

  /**
   * Returns an image whose calibration ImageJ can hold. It has one only for unsigned 8 and 16 bits.
   */
  public static LazyImage forImageJ(LazyImage image, Consumer<String> log) {
    if (image.type == SampleType.INT16 && image.metadata.hasValueScale()) {
      return withOtherSign(image);
    }
    boolean held = image.type == SampleType.UINT8 || image.type == SampleType.UINT16;
    return held ? image : calibrated(image, "ImageJ", log);
  }

  /**
   * Returns unsigned 16-bit samples as signed ones, if their calibration only says that they are.
   */
  public static LazyImage fromImageJ(LazyImage image) {
    boolean signed =
        image.type == SampleType.UINT16
            && image.metadata.valueOffset == -SIGNED_SHIFT
            && image.metadata.valueScale == 1;
    return signed ? withOtherSign(image) : image;
  }

  /**
   * Returns signed 16-bit samples as unsigned ones, or the reverse. They stand for the same values.
   */
  public static LazyImage withOtherSign(LazyImage image) {
    boolean signed = image.type == SampleType.INT16;
    int shift = signed ? SIGNED_SHIFT : -SIGNED_SHIFT;
    ImageMetadata metadata = image.metadata.copy();
    metadata.valueOffset -= shift * metadata.valueScale;
    metadata.noData += shift;
    metadata.significantBits = 0;
    ImageJSettings settings = ImageJSettings.of(metadata).copy();
    settings.ranges = Arrays.stream(settings.ranges).map(limit -> limit + shift).toArray();
    metadata.keep(settings);
    SampleType type = signed ? SampleType.UINT16 : SampleType.INT16;
    return image
        .with(metadata)
        .map(
            type,
            block -> {
              short[] samples = (short[]) block.array;
              for (int i = 0; i < samples.length; i++) {
                samples[i] = (short) (samples[i] ^ 0x8000);
              }
              return new SampleBlock(block, type, samples);
            });
  }
}
