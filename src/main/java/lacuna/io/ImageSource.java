package lacuna.io;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import lacuna.image.SampleType;
import lacuna.ops.BadInputException;

/** An opened file: its series, which are separate images such as stage positions. */
public final class ImageSource implements AutoCloseable {
  /** Every file that holds a part of the images, as an absolute path. */
  public final Set<Path> files = new LinkedHashSet<>();

  private final Path path;
  private final List<UnreadableFileException.Reading<FileImage>> series = new ArrayList<>();
  private final Closeable resource;

  /** Starts a file that has no series yet. Closing it closes the resource. */
  public ImageSource(Path path, Closeable resource) {
    this.path = path;
    this.resource = resource;
    addFile(path);
  }

  /** Returns a file of one image. */
  public static ImageSource of(Path path, UnreadableFileException.Reading<FileImage> image) {
    ImageSource source = new ImageSource(path, () -> {});
    source.addSeries(image);
    return source;
  }

  public void addSeries(UnreadableFileException.Reading<FileImage> image) {
    series.add(image);
  }

  public void addFile(Path file) {
    files.add(file.toAbsolutePath().normalize());
  }

  public int seriesCount() {
    return series.size();
  }

  /** Returns what tells the names of one series' results from the others', such as "-series03". */
  public String suffix(int index) {
    int digits = Integer.toString(series.size()).length();
    return series.size() == 1
        ? ""
        : String.format(Locale.ROOT, "-series%0" + digits + "d", index + 1);
  }

  /**
   * Reads a series.
   *
   * @throws BadInputException if it cannot be read exactly, or does not fit in memory
   */
  public FileImage read(int index) {
    FileImage image = UnreadableFileException.refusing(path, series.get(index));
    FileMetadata metadata = image.metadata;
    String stem = FileNames.stem(path);
    metadata.title = stem + suffix(index) + FileNames.name(path).substring(stem.length());
    metadata.imagej.fileName = FileNames.name(path);
    metadata.imagej.directory = path.toAbsolutePath().getParent() + File.separator;
    metadata.fitsFloat |= image.type.bytes() == 8 && image.fits(SampleType.FLOAT32);
    metadata.notes.replaceAll(predicate -> metadata.title + " " + predicate);
    return image;
  }

  /** Reads a file that must hold one image. */
  public FileImage readOnly() {
    if (series.size() > 1) {
      throw new BadInputException(
          FileNames.text(path)
              + " holds "
              + series.size()
              + " series, where one image is needed. Save that one on its own.");
    }
    return read(0);
  }

  @Override
  public void close() {
    try {
      resource.close();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot close " + path, e);
    }
  }
}
