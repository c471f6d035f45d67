package lacuna.io.tiff;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.io.FileNames;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.SampleScans;
import lacuna.io.StoredSamples;
import lacuna.io.ome.OmeXmlWriter;
import net.imglib2.Interval;

/**
 * OME-TIFF as an output, and its companion file as an input. Its TIFFs are {@link TiffFormat}'s.
 */
public final class OmeTiffFormat implements ImageFormat {
  @Override
  public String name() {
    return "OME-TIFF";
  }

  @Override
  public List<String> extensions() {
    return Arrays.asList("ome.tif", "ome.tiff");
  }

  @Override
  public boolean recognises(String start, Path file) {
    return FileNames.hasExtension(file, "companion.ome") && start.contains("<");
  }

  @Override
  public ImageSource open(Path path) throws IOException {
    OmeFileSet files = new OmeFileSet(OmeDialect.readXml(path), path, null, "");
    return TiffFormat.source(path, files.series());
  }

  @Override
  public List<String> outputExtensions() {
    return Arrays.asList("ome.tif", "ome.tiff", "ome.btf");
  }

  @Override
  public Optional<String> obstacle(LazyImage image) {
    return image.type.bytes() < 8 || SampleScans.fits(image, SampleType.FLOAT64)
        ? Optional.empty()
        : Optional.of("integers beyond 2^53");
  }

  @Override
  public int propertyBytes() {
    return TiffWriter.PROPERTY_BYTES;
  }

  /** OME has neither half floats nor 64-bit integers. */
  @Override
  public LazyImage stored(LazyImage image, Consumer<String> log) {
    LazyImage values = StoredSamples.calibrated(image, name(), log);
    SampleType type = values.type;
    return StoredSamples.as(
        values,
        type == SampleType.FLOAT16
            ? SampleType.FLOAT32
            : type.bytes() == 8 ? SampleType.FLOAT64 : type,
        name(),
        log);
  }

  @Override
  public ImageSink sink(
      LazyImage image, Path path, Predicate<Interval> changed, Consumer<String> log) {
    LazyImage stored = stored(image, log);
    boolean rgb = stored.metadata.rgb || (stored.metadata.colour && stored.channels() == 3);
    int perPixel = rgb && stored.channels() % 3 == 0 ? 3 : 1;
    return new TiffWriter(stored, perPixel, OmeXmlWriter.describe(stored, perPixel), true)
        .sink(path);
  }
}
