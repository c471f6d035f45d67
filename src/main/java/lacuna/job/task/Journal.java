package lacuna.job.task;

import java.io.Serializable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the results of a job's finished tasks, for later stages and for resuming. Each task writes
 * one entry, which is a map from keys to values. An entry becomes visible only when it is complete.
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
