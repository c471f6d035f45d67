package lacuna.io.tiff;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import lacuna.image.ImageMetadata;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleType;
import lacuna.io.FileNames;
import lacuna.io.ImageFormat;
import lacuna.io.ImageJSettings;
import lacuna.io.ImageSource;
import lacuna.io.SampleScans;
import lacuna.io.StoredSamples;
import net.imglib2.Interval;

/** TIFF and BigTIFF, in the dialects of many programs. It is written in ImageJ's. */
public final class TiffFormat implements ImageFormat {
  /** The first that knows a file reads it. A file may carry the marks of later ones too. */
  private static final List<TiffDialect> DIALECTS =
      Arrays.asList(
          new OmeDialect(),
          new ImageJDialect(),
          new LsmDialect(),
          new MetaMorphDialect(),
          new FluoViewDialect(),
          new ScanImageDialect(),
          new SlideDialect(),
          new TifffileDialect(),
          new PlainDialect());

  @Override
  public String name() {
    return "TIFF";
  }

  @Override
  public List<String> extensions() {
    return Arrays.asList("tif", "tiff", "btf", "tf2", "tf8", "lsm", "stk", "svs", "qptiff");
  }

  /** Some scanners' files are TIFFs whose pages hold only a preview, or break the standard. */
  @Override
  public boolean recognises(String start, Path file) {
    return TiffFile.isTiff(start) && !FileNames.hasExtension(file, "vsi", "ndpi", "scn");
  }

  @Override
  public ImageSource open(Path path) throws IOException {
    TiffFile file = TiffFile.open(path);
    return file.whileOpen(
        () -> {
          List<? extends SeriesReader> found = Collections.emptyList();
          for (int i = 0; found.isEmpty(); i++) {
            found = DIALECTS.get(i).series(file);
          }
          return source(path, found);
        });
  }

  static ImageSource source(Path path, List<? extends SeriesReader> found) {
    ImageSource source = new ImageSource(path);
    for (SeriesReader series : found) {
      source.addSeries(series::read);
      series.files().forEach(source::addFile);
    }
    return source;
  }

  @Override
  public List<String> outputExtensions() {
    return Arrays.asList("tif", "tiff");
  }

  @Override
  public int propertyBytes() {
    return TiffWriter.PROPERTY_BYTES;
  }

  /** Chooses a type that ImageJ opens, if there is one that holds every known value. */
  @Override
  public LazyImage stored(LazyImage image, Consumer<String> log) {
    LazyImage values = StoredSamples.forImageJ(image, log);
    SampleType type = values.type;
    boolean narrowed =
        type == SampleType.FLOAT16
            || (type.bytes() == 8 && SampleScans.knownValuesFitFloat(values));
    return StoredSamples.as(
        values,
        narrowed ? SampleType.FLOAT32 : type == SampleType.INT8 ? SampleType.INT16 : type,
        "ImageJ",
        log);
  }

  @Override
  public ImageSink sink(
      LazyImage image, Path path, Predicate<Interval> changed, Consumer<String> log) {
    LazyImage stored = inOneUnit(stored(image, log));
    if (stored.type.bytes() == 8) {
      log.accept(
          ("The result is " + stored.type.key() + ", which keeps every known value.")
              + " ImageJ itself cannot open that.");
    }
    // ImageJ opens 16-bit RGB only as a single picture. Otherwise such colours are channels.
    boolean picture =
        stored.metadata.rgb && stored.type == SampleType.UINT16 && stored.planeCount() == 3;
    int perPixel = picture || ImageJSettings.isPacked(stored) ? 3 : 1;
    return new TiffWriter(stored, perPixel, ImageJDescription.of(stored, perPixel), false)
        .sink(path);
  }

  /**
   * Returns an image whose lengths share a unit that Bio-Formats knows. It takes a unit below a
   * nanometre for micrometres, and the spacing of slices always.
   */
  private static LazyImage inOneUnit(LazyImage image) {
    ImageMetadata metadata = image.metadata.copy();
    String unit = LengthUnits.metres(metadata.units[0]) < 1e-9 ? "nm" : metadata.units[0];
    if (image.slices() > 1
        && LengthUnits.voxelMetres(metadata)[2] > 0
        && !ImageJSettings.of(metadata).ownUnits) {
      unit = LengthUnits.MICROMETRE;
    }
    for (int axis = 0; axis < 3; axis++) {
      double factor = LengthUnits.metres(metadata.units[axis]) / LengthUnits.metres(unit);
      if (factor > 0 && !metadata.units[axis].equals(unit)) {
        LengthUnits.setLength(
            metadata,
            axis,
            unit,
            LengthUnits.withoutRoundingError(factor * metadata.voxelSize[axis]));
      }
    }
    return image.with(metadata);
  }
}
