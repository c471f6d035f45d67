package lacuna.job.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import lacuna.io.ZipEntries;
import lacuna.job.mask.BlockGrids;
import lacuna.job.mask.IntervalMasks;
import lacuna.job.mask.LazyMask;
import lacuna.ops.BadInputException;
import net.imglib2.img.cell.CellGrid;
import org.jspecify.annotations.Nullable;

/**
 * The ZIP file that holds a record for which its image's file has no room. It lies beside the file,
 * or inside it if that is a folder.
 *
 * <p>Its entry {@code record.properties} has the record's entries, in UTF-8. For each mask, such as
 * {@code mask}, it also has {@code mask.size} and {@code mask.block}: the size of the mask and of
 * its blocks, along XYCZT. The entry {@code mask/N} holds block N as {@link MaskCodec} writes it,
 * unless it is empty. Blocks are numbered from 0, with x varying fastest.
 */
public final class RecordArchive {
  private static final String NAME = "lacuna-mask.zip";
  private static final String ENTRIES = "record.properties";

  private final Path file;
  private final Properties properties = new Properties();

  /** Opens an archive that exists. */
  RecordArchive(Path file) {
    this.file = file;
    try {
      properties.load(new StringReader(new String(Objects.requireNonNull(read(ENTRIES)), UTF_8)));
    } catch (IOException | NullPointerException e) {
      throw damaged(e);
    }
  }

  /** Returns where the archive of an image's file would be. */
  public static Path of(Path image) {
    return Files.isDirectory(image) ? image.resolve(NAME) : beside(image);
  }

  /** Returns where the archive of an image would be if that is no folder. */
  public static Path beside(Path image) {
    return image.resolveSibling(image.getFileName() + "." + NAME);
  }

  /** Returns whether a file is named as an archive. */
  public static boolean isArchive(Path file) {
    return file.getFileName().toString().endsWith(NAME);
  }

  static void write(Map<String, String> entries, Map<String, PackedMask> masks, OutputStream out)
      throws IOException {
    Properties all = new Properties();
    all.putAll(entries);
    ZipOutputStream zip = new ZipOutputStream(out);
    zip.setLevel(Deflater.NO_COMPRESSION);
    for (Map.Entry<String, PackedMask> named : masks.entrySet()) {
      PackedMask mask = named.getValue();
      all.put(named.getKey() + ".size", Arrays.toString(mask.grid.getImgDimensions()));
      all.put(named.getKey() + ".block", Arrays.toString(mask.grid.getCellDimensions()));
      for (int block : mask.occupied) {
        add(zip, named.getKey() + "/" + block, mask.code(block));
      }
    }
    StringWriter text = new StringWriter();
    all.store(text, null);
    // Without the comment that gives the date, and in order, equal records have equal bytes.
    String lines =
        Stream.of(text.toString().split("\r?\n"))
            .filter(line -> !line.startsWith("#"))
            .sorted()
            .collect(Collectors.joining("\n", "", "\n"));
    add(zip, ENTRIES, lines.getBytes(UTF_8));
    zip.finish();
  }

  private static void add(ZipOutputStream zip, String name, byte[] bytes) throws IOException {
    zip.putNextEntry(ZipEntries.undated(name));
    zip.write(bytes);
  }

  Map<String, String> entries() {
    return properties.stringPropertyNames().stream()
        .filter(key -> !key.contains("."))
        .collect(Collectors.toMap(key -> key, properties::getProperty));
  }

  /** Returns a mask, whose blocks are read when they are needed, or null if there is none. */
  @Nullable LazyMask mask(String name) {
    if (!properties.containsKey(name + ".size")) {
      return null;
    }
    CellGrid grid =
        new CellGrid(
            numbers(name + ".size").asLongStream().toArray(), numbers(name + ".block").toArray());
    return LazyMask.ofCells(
        grid,
        block -> {
          byte[] code = read(name + "/" + BlockGrids.number(grid, block));
          return code == null ? IntervalMasks.none(block) : MaskCodec.decode(code);
        });
  }

  private IntStream numbers(String key) {
    return Pattern.compile("\\D+")
        .splitAsStream(properties.getProperty(key, ""))
        .filter(word -> !word.isEmpty())
        .mapToInt(Integer::parseInt);
  }

  private byte @Nullable [] read(String name) {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      ZipEntry entry = zip.getEntry(name);
      if (entry == null) {
        return null;
      }
      byte[] bytes = new byte[Math.toIntExact(entry.getSize())];
      new DataInputStream(zip.getInputStream(entry)).readFully(bytes);
      return bytes;
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private BadInputException damaged(Exception cause) {
    return new BadInputException(
        "The record of filled pixels in " + file + " is damaged. Restore that file, or remove it.",
        cause);
  }
}
