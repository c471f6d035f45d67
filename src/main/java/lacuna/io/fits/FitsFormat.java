package lacuna.io.fits;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.StoredSamples;
import lacuna.io.UnreadableFileException;
import net.imglib2.Interval;

/** FITS images and cubes. */
public final class FitsFormat implements ImageFormat {
  @Override
  public String name() {
    return "FITS";
  }

  @Override
  public List<String> extensions() {
    return Arrays.asList("fits", "fit", "fts");
  }

  @Override
  public List<String> outputExtensions() {
    return extensions();
  }

  @Override
  public boolean isKeptInFolders() {
    return true;
  }

  @Override
  public boolean recognises(String start, Path file) {
    return start.startsWith("SIMPLE  =");
  }

  @Override
  public ImageSource open(Path path) {
    return ImageSource.of(path, () -> FitsUnit.read(path));
  }

  @Override
  public Optional<String> obstacle(LazyImage image) {
    return image.metadata.indexed ? Optional.of("indexed colours") : Optional.empty();
  }

  @Override
  public LazyImage stored(LazyImage image, Consumer<String> log) {
    LazyImage values = StoredSamples.calibrated(image, name(), log);
    return values.type == SampleType.FLOAT16 ? values.as(SampleType.FLOAT32) : values;
  }

  @Override
  public ImageSink sink(
      LazyImage image, Path path, Predicate<Interval> changed, Consumer<String> log) {
    return UnreadableFileException.unchecked(() -> FitsSink.create(stored(image, log), path));
  }
}
