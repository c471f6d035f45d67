package lacuna.io.bioformats;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.core.HeapGuard;
import lacuna.core.InsufficientMemoryException;
import lacuna.image.SampleType;
import lacuna.io.FileImage;
import lacuna.io.FileMetadata;
import lacuna.io.FileNames;
import lacuna.io.ImageSource;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import lacuna.io.ome.OmeImageMetadata;
import lacuna.io.ome.XmlElement;
import org.jspecify.annotations.Nullable;

/**
 * Calls Bio-Formats' {@code loci.formats.IFormatReader} by reflection, since the library is not on
 * Maven Central. Its {@code ChannelSeparator} gives each channel as a plane of raw samples.
 */
final class BioFormatsReader {
  private static final String READER = "loci.formats.ChannelSeparator";

  /**
   * The types in the order of the constants of {@code loci.formats.FormatTools}. The last is BIT.
   */
  private static final String[] TYPES = {
    "int8", "uint8", "int16", "uint16", "int32", "uint32", "float32", "float64", "uint8"
  };

  private final Object reader;

  /** Collects the metadata as OME-XML, if that part of Bio-Formats is installed. */
  private final @Nullable Object store;

  BioFormatsReader(ClassLoader loader) throws UnreadableFileException {
    try {
      reader = Class.forName(READER, true, loader).getConstructor().newInstance();
      store =
          Class.forName("loci.formats.MetadataTools", true, loader)
              .getMethod("createOMEXMLMetadata")
              .invoke(null);
      if (store != null) {
        Class<?> type = Class.forName("loci.formats.meta.MetadataStore", true, loader);
        reader.getClass().getMethod("setMetadataStore", type).invoke(reader, store);
      }
    } catch (ReflectiveOperationException | LinkageError e) {
      throw failure(e);
    }
  }

  static boolean isInstalled(@Nullable ClassLoader loader) {
    return loader != null && loader.getResource(READER.replace('.', '/') + ".class") != null;
  }

  ImageSource open(Path path) throws IOException {
    ImageSource source = new ImageSource(path, () -> call(reader, "close"));
    try {
      // Otherwise each level of a pyramid would count as a series.
      call(reader, "setFlattenedResolutions", false);
      call(reader, "setId", path.toAbsolutePath().toString());
      String xml = store == null ? "" : (String) call(store, "dumpXML");
      List<OmeImageMetadata> images =
          xml.isEmpty() ? Collections.emptyList() : OmeImageMetadata.all(XmlElement.parse(xml));
      int count = number("getSeriesCount");
      for (int i = 0; i < count; i++) {
        int series = i;
        OmeImageMetadata image = images.size() == count ? images.get(series) : null;
        call(reader, "setSeries", series);
        if (series == 0 || !(flag("isThumbnailSeries") || (image != null && image.isOverview()))) {
          source.addSeries(() -> read(series, image, xml));
        }
      }
      Arrays.stream((String[]) call(reader, "getUsedFiles"))
          .map(FileNames::path)
          .forEach(source::addFile);
      return source;
    } catch (IOException | RuntimeException e) {
      source.close();
      throw e;
    }
  }

  private FileImage read(int series, @Nullable OmeImageMetadata described, String xml)
      throws IOException {
    call(reader, "setSeries", series);
    if (flag("isIndexed") && !flag("isFalseColor")) {
      throw UnreadableFileException.unsupported("has indexed colours in a microscope's format");
    }
    int width = number("getSizeX");
    int height = number("getSizeY");
    FileImage.requirePlane(width, height);
    SampleType type = SampleType.named(TYPES[number("getPixelType")]);
    StackExtent extent =
        new StackExtent("CZT", number("getSizeC"), number("getSizeZ"), number("getSizeT"));
    FileImage.requireMemory(type, width, height, extent.pages() + 1L);
    ByteOrder order = flag("isLittleEndian") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    Object[] planes = new Object[extent.pages()];
    for (int n = 0; n < planes.length; n++) {
      int rest = n / extent.channels;
      byte[] bytes =
          (byte[])
              call(
                  reader,
                  "openBytes",
                  call(
                      reader,
                      "getIndex",
                      rest % extent.slices,
                      n % extent.channels,
                      rest / extent.slices));
      planes[n] =
          type.fromBytes(ByteBuffer.wrap(bytes, 0, width * height * type.bytes()).order(order));
    }
    FileMetadata metadata = new FileMetadata();
    if (described != null) {
      described.describe(metadata);
      metadata.addInfo(xml);
      metadata.colour = extent.channels == 3 && described.pixels.children("Channel").size() == 1;
      metadata.rgb = metadata.colour;
    }
    return new FileImage(type, width, height, extent, n -> planes[n], metadata);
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
