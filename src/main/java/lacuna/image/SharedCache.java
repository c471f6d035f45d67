package lacuna.image;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongBiFunction;
import java.util.function.ToLongFunction;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * A cache that keeps the most recently used values, and loads any other when it is asked for. All
 * instances share two memory budgets, so their total size is bounded however many there are. The
 * values are held by soft references, so the garbage collector can also free them.
 */
public final class SharedCache<K, V> {
  private static final long BUDGET = Math.min(Runtime.getRuntime().maxMemory() / 8, 512L << 20);

  /** The pixels of images, which stream through their pool and soon displace everything in it. */
  private static final Pool PIXELS = new Pool(BUDGET);

  /**
   * Masks, findings and the like. They are small and costly to make, so they have their own pool.
   */
  private static final Pool SUMMARIES = new Pool(BUDGET / 2);

  /** The bytes of an entry's key and bookkeeping, roughly. */
  private static final int OVERHEAD = 400;

  private final Pool pool;

  /** Tells this cache's keys from others', without keeping its loader from being collected. */
  private final Object owner = new Object();

  private final Function<K, V> loader;
  private final ToLongBiFunction<K, V> bytes;

  /**
   * Creates an empty cache, whose keys are compared with {@code equals}.
   *
   * @param loader makes the value of a key, perhaps more than once; it may use other caches
   * @param bytes gives the memory that the value of a key takes, roughly
   */
  public SharedCache(Function<K, V> loader, ToLongFunction<K> bytes) {
    this(PIXELS, loader, (key, value) -> bytes.applyAsLong(key));
  }

  private SharedCache(Pool pool, Function<K, V> loader, ToLongBiFunction<K, V> bytes) {
    this.pool = pool;
    this.loader = loader;
    this.bytes = bytes;
  }

  /**
   * Returns a cache for values other than pixels, whose memory is only known once they are loaded.
   */
  public static <K, V> SharedCache<K, V> weighing(Function<K, V> loader, ToLongFunction<V> bytes) {
    return new SharedCache<>(SUMMARIES, loader, (key, value) -> bytes.applyAsLong(value));
  }

  /** Returns a cache of the blocks of an image. Its keys must be {@code FinalInterval}s. */
  static SharedCache<Interval, SampleBlock> ofBlocks(
      SampleType type, Function<Interval, SampleBlock> reader) {
    return new SharedCache<>(reader, cell -> Intervals.numElements(cell) * type.heapBytes());
  }

  private static final class Slot {
    long bytes;
    SoftReference<Object> value = new SoftReference<>(null);
  }

  /** Returns a value, which is shared. Of several threads that want it, one loads it. */
  @SuppressWarnings("unchecked") // A slot of this owner holds only what its loader made.
  public V get(K key) {
    List<Object> place = Arrays.asList(owner, key);
    Slot slot = pool.slot(place);
    synchronized (slot) {
      V value = (V) slot.value.get();
      if (value == null) {
        value = loader.apply(key);
        slot.value = new SoftReference<>(value);
        pool.weigh(place, slot, bytes.applyAsLong(key, value) + OVERHEAD);
      }
      return value;
    }
  }

  /** The entries of many caches, within one budget of bytes. */
  private static final class Pool {
    private final long budget;

    /** From the least recently used to the most. */
    private final Map<List<Object>, Slot> slots = new LinkedHashMap<>(16, 0.75f, true);

    private long used;

    Pool(long budget) {
      this.budget = budget;
    }

    synchronized Slot slot(List<Object> place) {
      return slots.computeIfAbsent(place, absent -> new Slot());
    }

    /**
     * Counts a slot that has been loaded as the newest, and drops the oldest to make room for it.
     */
    synchronized void weigh(List<Object> place, Slot slot, long bytes) {
      Slot before = slots.remove(place);
      used -= before == null ? 0 : before.bytes;
      // A value above the budget counts as half of it. Otherwise each use would load it again.
      slot.bytes = Math.min(bytes, budget / 2);
      used += slot.bytes;
      for (Iterator<Slot> oldest = slots.values().iterator(); used > budget; oldest.remove()) {
        used -= oldest.next().bytes;
      }
      slots.put(place, slot);
    }
  }
}
