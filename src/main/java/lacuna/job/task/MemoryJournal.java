package lacuna.job.task;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Journal} that is kept in memory. A job that uses it cannot be resumed after the process
 * has ended.
 */
final class MemoryJournal implements Journal {
  private final Map<String, Map<String, Object>> entries = new ConcurrentHashMap<>();

  @Override
  public boolean has(String entry) {
    return entries.containsKey(entry);
  }

  @Override
  public void write(String entry, Consumer<Values> task) {
    Map<String, Object> values = new HashMap<>();
    task.accept(values::put);
    entries.put(entry, values);
  }

  @Override
  public @Nullable Object read(String entry, String key) {
    return Objects.requireNonNull(entries.get(entry), entry).get(key);
  }
}
