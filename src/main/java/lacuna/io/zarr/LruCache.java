package lacuna.io.zarr;

import java.util.AbstractMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values that were used last, up to a share of the heap. Any thread may use it. */
public final class LruCache<K, V> {
  private final Map<K, Map.Entry<V, Long>> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final long limit;
  private long held;

  /** Creates a cache that takes one part in so many of the heap. */
  public LruCache(int parts) {
    limit = Runtime.getRuntime().maxMemory() / parts;
  }

  public synchronized @Nullable V get(K key) {
    Map.Entry<V, Long> entry = entries.get(key);
    return entry == null ? null : entry.getKey();
  }

  public synchronized void put(K key, V value, long bytes) {
    long size = bytes + 512;
    if (entries.put(key, new AbstractMap.SimpleEntry<>(value, size)) == null) {
      held += size;
    }
    for (Iterator<Map.Entry<V, Long>> old = entries.values().iterator();
        held > limit;
        old.remove()) {
      held -= old.next().getValue();
    }
  }
}
