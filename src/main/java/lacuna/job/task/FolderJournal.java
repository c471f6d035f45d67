package lacuna.job.task;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidClassException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import lacuna.image.SharedCache;
import lacuna.io.AtomicFile;
import lacuna.io.FileSystemErrors;
import lacuna.io.ZipEntries;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Journal} that is kept in a folder on the disk, so that a resumed run and Spark's
 * executors can read it. Each entry is a ZIP file of serialised values, so one plane of a large
 * result can be read without the others. A journal is read only by the release of Lacuna that wrote
 * it.
 */
final class FolderJournal implements Journal {
  /** The classes that a journal may hold: Lacuna's, plain values, collections and arrays. */
  private static final Pattern ALLOWED =
      Pattern.compile("(\\[+L)?(lacuna|java\\.lang|java\\.util)\\..*|\\[+.");

  private final Path folder;

  /** The size in bytes of each value of an entry, by its key. */
  private final SharedCache<String, Map<String, Long>> sizes =
      SharedCache.weighing(this::listSizes, keys -> 100L * (1 + keys.size()));

  /** The values by their entry and key, each with its size. */
  private final SharedCache<List<String>, Map.Entry<Object, Long>> values =
      SharedCache.weighing(place -> load(place.get(0), place.get(1)), Map.Entry::getValue);

  FolderJournal(Path folder) {
    this.folder = folder;
  }

  @Override
  public String toString() {
    return folder.toString();
  }

  private Path file(String entry) {
    return folder.resolve(entry + ".zip");
  }

  @Override
  public boolean has(String entry) {
    return Files.exists(file(entry));
  }

  @Override
  public void write(String entry, Consumer<Values> task) {
    try {
      AtomicFile.write(
          file(entry),
          out -> {
            ZipOutputStream zip = new ZipOutputStream(out);
            zip.setLevel(Deflater.NO_COMPRESSION);
            task.accept((key, value) -> store(zip, key, value));
            zip.finish();
          });
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(folder, e);
    }
  }

  private void store(ZipOutputStream zip, String key, Serializable value) {
    try {
      zip.putNextEntry(ZipEntries.undated(key));
      ObjectOutputStream objects = new ObjectOutputStream(new BufferedOutputStream(zip));
      objects.writeObject(value);
      objects.flush();
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(folder, e);
    }
  }

  @Override
  public @Nullable Object read(String entry, String key) {
    return sizes.get(entry).containsKey(key)
        ? values.get(Arrays.asList(entry, key)).getKey()
        : null;
  }

  private Map<String, Long> listSizes(String entry) {
    try (ZipFile zip = new ZipFile(file(entry).toFile())) {
      return zip.stream().collect(Collectors.toMap(ZipEntry::getName, ZipEntry::getSize));
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private Map.Entry<Object, Long> load(String entry, String key) {
    try (ZipFile zip = new ZipFile(file(entry).toFile());
        ObjectInputStream in = new AllowedObjects(zip.getInputStream(zip.getEntry(key)))) {
      return new AbstractMap.SimpleImmutableEntry<>(in.readObject(), zip.getEntry(key).getSize());
    } catch (IOException | ClassNotFoundException e) {
      throw damaged(e);
    }
  }

  private BadInputException damaged(Exception cause) {
    return new BadInputException(
        "What an earlier run has left in "
            + folder
            + " is damaged. Run again with overwrite, or delete it.",
        cause);
  }

  private static final class AllowedObjects extends ObjectInputStream {
    AllowedObjects(InputStream in) throws IOException {
      super(new BufferedInputStream(in));
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      if (!ALLOWED.matcher(type.getName()).matches()) {
        throw new InvalidClassException(type.getName());
      }
      return super.resolveClass(type);
    }
  }
}
