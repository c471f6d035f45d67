package lacuna.io.zarr;

import java.lang.ref.SoftReference;
import java.util.AbstractMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The values that were used last, up to a share of the heap. They give way before memory runs out:
 * G1 never moves a large array, so cached chunks would leave no gap for a block. Any thread may use
 * it.
 */
public final class LruCache<K, V> {
  private final Map<K, Map.Entry<SoftReference<V>, Long>> entries =
      new LinkedHashMap<>(16, 0.75f, true);
  private final long limit;
  private long held;

  /** Creates a cache that takes one part in so many of the heap. */
  public LruCache(int parts) {
    limit = Runtime.getRuntime().maxMemory() / parts;
  }

  public synchronized @Nullable V get(K key) {
    Map.Entry<SoftReference<V>, Long> entry = entries.get(key);
    return entry == null ? null : entry.getKey().get();
  }

  public synchronized void put(K key, V value, long bytes) {
    long size = bytes + 512;
    if (entries.put(key, new AbstractMap.SimpleEntry<>(new SoftReference<>(value), size)) == null) {
      held += size;
    }
    for (Iterator<Map.Entry<SoftReference<V>, Long>> old = entries.values().iterator();
        held > limit;
        old.remove()) {
      held -= old.next().getValue();
    }
  }
}
