package lacuna.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import lacuna.core.CounterRandom;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.ops.BadInputException;

/**
 * An image file whose headers have been read, and from which its series can be read. A
 * <em>series</em> is one of several independent images in a file, such as one stage position. Most
 * files have only one.
 */
public final class ImageSource {
  /** Every file or folder that holds a part of the images, as an absolute path. */
  public final Set<Path> files = new LinkedHashSet<>();

  private final Path path;
  private final List<UnreadableFileException.Reading<LazyImage>> series = new ArrayList<>();

  /** Starts a file that has no series yet. */
  public ImageSource(Path path) {
    this.path = path;
    addFile(path);
  }

  /** Returns a file of one image. */
  public static ImageSource of(Path path, UnreadableFileException.Reading<LazyImage> image) {
    ImageSource source = new ImageSource(path);
    source.addSeries(image);
    return source;
  }

  public void addSeries(UnreadableFileException.Reading<LazyImage> image) {
    series.add(image);
  }

  public void addFile(Path file) {
    files.add(file.toAbsolutePath().normalize());
  }

  public int seriesCount() {
    return series.size();
  }

  /** Returns a number that changes when the size or the time of any of the files does. */
  public long stamp() {
    long stamp = 0;
    for (Path root : files) {
      try (Stream<Path> tree = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
        stamp += tree.filter(Files::isRegularFile).mapToLong(file -> stamp(root, file)).sum();
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot read " + root, e);
      }
    }
    return stamp;
  }

  private static long stamp(Path root, Path file) {
    BasicFileAttributes attributes =
        UnreadableFileException.refusing(
            file, () -> Files.readAttributes(file, BasicFileAttributes.class));
    long name = CounterRandom.hash(root.relativize(file).toString().hashCode());
    return CounterRandom.hash(
        CounterRandom.hash(name + attributes.size())
            + attributes.lastModifiedTime().to(TimeUnit.MICROSECONDS));
  }

  /** Returns what tells the names of one series' results from the others', such as "-series03". */
  public String suffix(int index) {
    int digits = Integer.toString(series.size()).length();
    return series.size() == 1
        ? ""
        : String.format(Locale.ROOT, "-series%0" + digits + "d", index + 1);
  }

  /**
   * Returns a series. Its samples are read when they are asked for, if the format allows that.
   *
   * @throws BadInputException now or on reading samples, if they cannot be read exactly
   */
  public LazyImage read(int index) {
    LazyImage stored = UnreadableFileException.refusing(path, series.get(index));
    ImageMetadata metadata = stored.metadata;
    String stem = FileNames.stem(path);
    metadata.title = stem + suffix(index) + FileNames.name(path).substring(stem.length());
    metadata.file = path.toAbsolutePath();
    metadata.notes.replaceAll(predicate -> metadata.title + " " + predicate);
    LazyImage image =
        stored.isInMemory()
            ? stored
            : new LazyImage(
                stored.type,
                stored.grid,
                metadata,
                part -> UnreadableFileException.refusing(path, () -> stored.read(part)));
    SampleScans.declareKnown(image);
    return image;
  }

  /** Returns the image of a file that must hold only one. */
  public LazyImage readOnly() {
    if (series.size() > 1) {
      throw new BadInputException(
          (path + " holds " + series.size() + " series, where one image is needed.")
              + " Save that one on its own.");
    }
    return read(0);
  }
}
