package lacuna.job.task;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Optional;
import lacuna.ops.Version;

/**
 * What a folder's batch keeps among its results for a later run that resumes it, in files named
 * lacuna-resume-*.zip. Only the release that wrote a value reads it.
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
