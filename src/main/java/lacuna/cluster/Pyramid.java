package lacuna.cluster;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import lacuna.cluster.zarr.Block;
import lacuna.cluster.zarr.Box;
import lacuna.cluster.zarr.ChunkWriter;
import lacuna.cluster.zarr.Grid;
import lacuna.cluster.zarr.ZarrArray;

/**
 * Carries the changes of one level into the next. A pixel over a change becomes the mean of the
 * pixels under it, or their maximum in a mask. So does its neighbour, if what lay under it does not
 * explain its value: then the pyramid was smoothed, and the damage has bled into it. All other
 * pixels stay as they are.
 */
final class Pyramid extends Writing {
  private static final long serialVersionUID = 1L;

  private final ZarrArray before;
  private final ZarrArray after;
  private final ZarrArray source;
  private final Reduction reduction;
  private final Grid fineTiles;
  private final BitSet changed = new BitSet();
  private final boolean isMask;

  /**
   * Creates the pass for one level.
   *
   * @param sources the finer level and this one, as they were
   * @param finer the pass that wrote the finer level, and {@code tally} what it did
   */
  Pyramid(
      List<ZarrArray> sources,
      ZarrArray target,
      Reduction reduction,
      Writing finer,
      Tally tally,
      long samples,
      boolean isMask) {
    super(
        target,
        new Tiling(target, (long) (samples / reduction.volume()) + 1, false, Box.X, Box.Y, Box.Z));
    before = sources.get(0);
    source = sources.get(1);
    after = finer.target;
    fineTiles = finer.tiling().tiles;
    this.reduction = reduction;
    this.isMask = isMask;
    tally.changed.forEach(tile -> changed.set(Math.toIntExact(tile)));
  }

  @Override
  public long stamp(Box tile) {
    return super.stamp(tile) + Hashes.mix(source.stamp(tile));
  }

  @Override
  boolean write(Box block, ChunkWriter out, int threads, Tally tally) throws IOException {
    Block pixels = source.read(block);
    BitSet over = new BitSet();
    BitSet beside = new BitSet();
    for (Box chunk : after.chunks().cells(reduction.under(reduction.spread(block)))) {
      if (changed.get((int) fineTiles.number(chunk))
          && !Arrays.equals(before.stored(chunk), after.stored(chunk))) {
        Box part = chunk.intersect(reduction.under(reduction.spread(block)));
        compare(before.read(part), after.read(part), pixels, over, beside);
      }
    }
    Grid chunks = new Grid(block, target.chunks().cellSize());
    BitSet rewritten = new BitSet();
    if (!beside.isEmpty()) {
      Block old = before.read(reduction.under(block));
      Block fresh = after.read(old.box());
      Grid single = new Grid(block, 1, 1, 1, 1, 1);
      for (int i = beside.nextSetBit(0); i >= 0; i = beside.nextSetBit(i + 1)) {
        Box pixel = single.cell(i);
        Box under = reduction.under(pixel);
        if (over.get(i) || (!isMask && !explains(values(old, under), pixels.get(i)))) {
          double[] values = values(fresh, under);
          pixels.set(i, isMask ? Arrays.stream(values).max().orElse(0) : mean(values));
          rewritten.set((int) chunks.number(pixel));
        }
      }
    }
    for (Box chunk : chunks.cells(block)) {
      if (rewritten.get((int) chunks.number(chunk))) {
        out.write(chunk, pixels);
      } else {
        out.put(chunk, source.stored(chunk));
      }
    }
    return !rewritten.isEmpty();
  }

  /** Notes the pixels of a block that lie over, and over or beside, a difference of finer ones. */
  private void compare(Block old, Block fresh, Block pixels, BitSet over, BitSet beside) {
    Box box = old.box();
    int width = (int) box.size(Box.X);
    for (int plane = 0; plane < box.planes(); plane++) {
      for (int y = 0; y < box.size(Box.Y); y++) {
        int row = old.row(plane, y);
        for (int x = old.next(fresh, row, row + width, false); x < row + width; ) {
          int end = old.next(fresh, x, row + width, true);
          long[] first = {
            box.start(Box.X) + x - row,
            box.start(Box.Y) + y,
            box.position(plane, Box.C),
            box.position(plane, Box.Z),
            box.position(plane, Box.T)
          };
          int length = end - x;
          Box covered =
              reduction.over(new Box(a -> first[a], a -> first[a] + (a == Box.X ? length : 1)));
          mark(covered, pixels, over);
          mark(reduction.spread(covered), pixels, beside);
          x = old.next(fresh, end, row + width, false);
        }
      }
    }
  }

  private static void mark(Box box, Block pixels, BitSet marks) {
    Box part = box.intersect(pixels.box());
    for (long t = part.start(Box.T); t < part.end(Box.T); t++) {
      for (long z = part.start(Box.Z); z < part.end(Box.Z); z++) {
        for (long c = part.start(Box.C); c < part.end(Box.C); c++) {
          for (long y = part.start(Box.Y); y < part.end(Box.Y) && part.size(Box.X) > 0; y++) {
            int first = pixels.index(part.start(Box.X), y, c, z, t);
            marks.set(first, first + (int) part.size(Box.X));
          }
        }
      }
    }
  }

  private static double[] values(Block block, Box box) {
    double[] values = new double[(int) box.volume()];
    int count = 0;
    for (long t = box.start(Box.T); t < box.end(Box.T); t++) {
      for (long z = box.start(Box.Z); z < box.end(Box.Z); z++) {
        for (long c = box.start(Box.C); c < box.end(Box.C); c++) {
          for (long y = box.start(Box.Y); y < box.end(Box.Y); y++) {
            for (long x = box.start(Box.X); x < box.end(Box.X); x++) {
              values[count++] = block.get(block.index(x, y, c, z, t));
            }
          }
        }
      }
    }
    return values;
  }

  private static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  /** Returns whether a value is one of some, or their mean but for rounding. */
  private boolean explains(double[] values, double value) {
    double slack = target.type().isFloat() ? 1e-5 * Math.abs(value) : 1;
    for (double one : values) {
      if (Double.compare(one, value) == 0) {
        return true;
      }
    }
    return Math.abs(mean(values) - value) <= slack;
  }
}
