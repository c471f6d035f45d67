package lacuna.image;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Remembers the cells that were read last. All caches share one budget, so that memory is bounded
 * however many images are open, and the garbage collector may take any cell back.
 */
final class BlockCache {
  private static final long BUDGET = Math.min(Runtime.getRuntime().maxMemory() / 8, 512L << 20);

  /** The bytes of an entry's key and bookkeeping, roughly. */
  private static final int OVERHEAD = 400;

  /** The entries of all caches, from the least recently used. */
  private static final Map<List<Object>, Slot> SLOTS = new LinkedHashMap<>(16, 0.75f, true);

  private static long used;

  /** Tells this cache's keys from others', without keeping its image from being collected. */
  private final Object owner = new Object();

  private final SampleType type;
  private final Function<Interval, SampleBlock> reader;

  BlockCache(SampleType type, Function<Interval, SampleBlock> reader) {
    this.type = type;
    this.reader = reader;
  }

  private static final class Slot {
    final long bytes;
    SoftReference<SampleBlock> block = new SoftReference<>(null);

    Slot(long bytes) {
      this.bytes = bytes;
    }
  }

  /** Returns a cell, which is shared. Of several threads that want it, one reads it. */
  SampleBlock get(Interval cell) {
    Slot slot =
        slot(
            Arrays.asList(owner, cell.min(0), cell.min(1), cell.min(2), cell.min(3), cell.min(4)),
            Intervals.numElements(cell) * type.heapBytes() + OVERHEAD);
    synchronized (slot) {
      SampleBlock block = slot.block.get();
      if (block == null) {
        block = reader.apply(cell);
        slot.block = new SoftReference<>(block);
      }
      return block;
    }
  }

  private static synchronized Slot slot(List<Object> key, long bytes) {
    Slot slot = SLOTS.get(key);
    if (slot == null) {
      // A cell above the budget counts as half of it. Otherwise each read would decode it again.
      slot = new Slot(Math.min(bytes, BUDGET / 2));
      used += slot.bytes;
      for (Iterator<Slot> oldest = SLOTS.values().iterator(); used > BUDGET; oldest.remove()) {
        used -= oldest.next().bytes;
      }
      SLOTS.put(key, slot);
    }
    return slot;
  }
}
