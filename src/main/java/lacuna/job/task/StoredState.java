package lacuna.job.task;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Optional;
import lacuna.ops.Version;

/**
 * Stores the values that a folder's batch needs in order to resume, such as the defects of its
 * cameras. They are kept in the output folder, in files named {@code lacuna-resume-*.zip}. A value
 * is read only by the release of Lacuna that wrote it.
 */
public final class StoredState {
  private static final String PREFIX = "lacuna-resume-";

  private final Path folder;

  public StoredState(Path output) {
    folder = output;
  }

  public <V> Optional<V> read(String name, Class<V> type) {
    Journal journal = new FolderJournal(folder);
    return journal.has(PREFIX + name)
        ? Optional.ofNullable(type.cast(journal.read(PREFIX + name, Version.number())))
        : Optional.empty();
  }

  public void write(String name, Serializable value) {
    new FolderJournal(folder).write(PREFIX + name, values -> values.put(Version.number(), value));
  }
}
