package lacuna.io.bioformats;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import lacuna.core.HeapGuard;
import lacuna.core.InsufficientMemoryException;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.io.FileNames;
import lacuna.io.ImageSource;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import lacuna.io.ome.OmeImageMetadata;
import lacuna.io.ome.XmlElement;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import org.jspecify.annotations.Nullable;

/**
 * Calls Bio-Formats' {@code loci.formats.IFormatReader} by reflection, since the library is not on
 * Maven Central. Its {@code ChannelSeparator} gives each channel as a plane of raw samples. One
 * thread reads at a time, and the file is closed whenever it has been idle for a while.
 */
final class BioFormatsReader {
  private static final String READER = "loci.formats.ChannelSeparator";

  /**
   * The types in the order of the constants of {@code loci.formats.FormatTools}. The last is BIT.
   */
  private static final String[] TYPES = {
    "int8", "uint8", "int16", "uint16", "int32", "uint32", "float32", "float64", "uint8"
  };

  /**
   * Many readers decode a whole plane for any part of it, so only larger planes are read in tiles.
   */
  private static final long LARGEST_WHOLE_PLANE = 1 << 24;

  private static final long IDLE_MILLISECONDS = 30_000;

  private final Path path;
  private final Object reader;

  /** Collects the metadata as OME-XML. */
  private final Object store;

  private boolean open;
  private long uses;

  BioFormatsReader(ClassLoader loader, Path path) throws UnreadableFileException {
    this.path = path;
    try {
      // Unless its host has set a level, Bio-Formats logs everything to the standard output.
      Class.forName("loci.common.DebugTools", true, loader)
          .getMethod("enableLogging", String.class)
          .invoke(null, "OFF");
      reader = Class.forName(READER, true, loader).getConstructor().newInstance();
      store =
          Class.forName("loci.formats.MetadataTools", true, loader)
              .getMethod("createOMEXMLMetadata")
              .invoke(null);
      Class<?> type = Class.forName("loci.formats.meta.MetadataStore", true, loader);
      reader.getClass().getMethod("setMetadataStore", type).invoke(reader, store);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw failure(e);
    }
  }

  static boolean isInstalled(@Nullable ClassLoader loader) {
    return loader != null && loader.getResource(READER.replace('.', '/') + ".class") != null;
  }

  /** Makes a series the current one, and opens the file if it is closed. */
  private void select(int series) throws UnreadableFileException {
    uses++;
    if (!open) {
      open = true;
      closeWhenIdle();
      // Otherwise each level of a pyramid would count as a series.
      call(reader, "setFlattenedResolutions", false);
      call(reader, "setId", path.toAbsolutePath().toString());
    }
    call(reader, "setSeries", series);
  }

  private void closeWhenIdle() {
    Timer timer = new Timer("Lacuna closes " + FileNames.name(path), true);
    TimerTask task =
        new TimerTask() {
          private long seen = -1;

          @Override
          public void run() {
            synchronized (BioFormatsReader.this) {
              if (seen == uses) {
                timer.cancel();
                open = false;
                UnreadableFileException.unchecked(() -> call(reader, "close"));
              }
              seen = uses;
            }
          }
        };
    timer.schedule(task, 0, IDLE_MILLISECONDS);
  }

  synchronized ImageSource open() throws IOException {
    select(0);
    ImageSource source = new ImageSource(path);
    String xml = (String) call(store, "dumpXML");
    List<OmeImageMetadata> images = OmeImageMetadata.all(XmlElement.parse(xml));
    int count = number("getSeriesCount");
    for (int i = 0; i < count; i++) {
      int series = i;
      OmeImageMetadata image = images.size() == count ? images.get(series) : null;
      select(series);
      if (series == 0 || !(flag("isThumbnailSeries") || (image != null && image.isOverview()))) {
        source.addSeries(() -> read(series, image, xml));
      }
    }
    Arrays.stream((String[]) call(reader, "getUsedFiles"))
        .map(FileNames::path)
        .forEach(source::addFile);
    return source;
  }

  private synchronized LazyImage read(int series, @Nullable OmeImageMetadata described, String xml)
      throws IOException {
    select(series);
    if (flag("isIndexed") && !flag("isFalseColor")) {
      throw UnreadableFileException.unsupported("has indexed colours in a microscope's format");
    }
    long[] size =
        new StackExtent("CZT", number("getSizeC"), number("getSizeZ"), number("getSizeT"))
            .size(number("getSizeX"), number("getSizeY"));
    SampleType type = SampleType.named(TYPES[number("getPixelType")]);
    ImageMetadata metadata = new ImageMetadata();
    if (described != null) {
      described.describe(metadata);
      metadata.addInfo(xml);
    }
    // The separator's own answers, and the XML, make three channels of RGB.
    metadata.colour = (Integer) call(call(reader, "getReader"), "getRGBChannelCount") == 3;
    metadata.rgb = metadata.colour;
    CellGrid grid = LazyImage.planeGrid(size);
    if (size[Xyczt.X] * size[Xyczt.Y] > LARGEST_WHOLE_PLANE) {
      grid =
          new CellGrid(
              size,
              new int[] {number("getOptimalTileWidth"), number("getOptimalTileHeight"), 1, 1, 1});
    }
    return LazyImage.ofCells(
        type,
        grid,
        metadata,
        cell -> UnreadableFileException.unchecked(() -> read(series, type, cell)));
  }

  private synchronized SampleBlock read(int series, SampleType type, Interval cell)
      throws IOException {
    select(series);
    Object index =
        call(reader, "getIndex", (int) cell.min(Z), (int) cell.min(C), (int) cell.min(T));
    int width = (int) cell.dimension(X);
    int height = (int) cell.dimension(Y);
    byte[] bytes =
        (byte[])
            call(reader, "openBytes", index, (int) cell.min(X), (int) cell.min(Y), width, height);
    ByteOrder order = flag("isLittleEndian") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    return new SampleBlock(
        cell,
        type,
        type.fromBytes(ByteBuffer.wrap(bytes, 0, width * height * type.bytes()).order(order)));
  }

  private int number(String getter) throws UnreadableFileException {
    return (Integer) call(reader, getter);
  }

  private boolean flag(String getter) throws UnreadableFileException {
    return (Boolean) call(reader, getter);
  }

  /** Calls a method whose parameters are ints, booleans or strings. A void one gives "". */
  private static Object call(Object target, String name, Object... arguments)
      throws UnreadableFileException {
    Class<?>[] types =
        Arrays.stream(arguments)
            .map(
                value ->
                    value instanceof Integer
                        ? int.class
                        : value instanceof Boolean ? boolean.class : String.class)
            .toArray(Class<?>[]::new);
    try {
      Object result = target.getClass().getMethod(name, types).invoke(target, arguments);
      return result == null ? "" : result;
    } catch (ReflectiveOperationException | LinkageError e) {
      throw failure(e);
    }
  }

  private static UnreadableFileException failure(Throwable thrown) {
    Throwable cause = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
    if (cause instanceof OutOfMemoryError) {
      throw new InsufficientMemoryException(HeapGuard.exhausted());
    }
    return new UnreadableFileException(
        "cannot be read by Bio-Formats ("
            + cause
            + "). Check that Fiji opens it, and that Fiji is up to date.");
  }
}
