package lacuna.job.task;

import java.io.Serializable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the results of finished tasks. Each task has one entry, which holds values by their keys
 * and appears whole or not at all.
 */
interface Journal {
  /** Takes the values of an entry that is being written. */
  interface Values {
    void put(String key, Serializable value);
  }

  boolean has(String entry);

  void write(String entry, Consumer<Values> task);

  /** Returns a value of a finished entry, which must not be changed, or null if there is none. */
  @Nullable Object read(String entry, String key);
}
