package lacuna.io.tiff;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import lacuna.image.SampleType;
import lacuna.io.FileImage;
import lacuna.io.FileNames;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;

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
    try {
      List<? extends SeriesReader> found = Collections.emptyList();
      for (int i = 0; found.isEmpty(); i++) {
        found = DIALECTS.get(i).series(file);
      }
      return source(new ImageSource(path, file), found);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      file.close();
      throw e;
    }
  }

  static ImageSource source(ImageSource source, List<? extends SeriesReader> found) {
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
  public Optional<String> obstacle(FileImage image) {
    double bytes =
        (double) image.width
            * image.height
            * storedType(image).bytes()
            * (image.metadata.rgb ? 3 : 1);
    return bytes > TiffWriter.MOST_BYTES ? Optional.of("a plane of over 4 GB") : Optional.empty();
  }

  /** Returns a type that ImageJ opens, if there is one that holds every known value. */
  private static SampleType storedType(FileImage image) {
    boolean narrowed = image.type.bytes() == 8 && image.metadata.fitsFloat;
    return narrowed || image.type == SampleType.FLOAT16
        ? SampleType.FLOAT32
        : image.type == SampleType.INT8 ? SampleType.INT16 : image.type;
  }

  @Override
  public void write(FileImage image, OutputStream out, Consumer<String> log) throws IOException {
    FileImage stored = image.storedAs(storedType(image), "ImageJ", log);
    if (stored.type.bytes() == 8) {
      log.accept(
          "The result is "
              + stored.type.key()
              + ", which keeps every known value. ImageJ itself cannot open that; --float gives one that it can.");
    }
    String description = Objects.toString(image.metadata.imagej.description, "");
    if (image.type == SampleType.INT8) {
      // ImageJ would take the display range for one of values that are 32768 too high.
      description = description.replaceAll("(?m)^(min|max)=.*\n", "");
      image.metadata.imagej.displayRanges = null;
    }
    new TiffWriter(stored, description, false).write(out);
  }
}
