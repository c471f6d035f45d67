package lacuna.blockwise;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import lacuna.core.CounterRandom;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.ChunkGrid;
import lacuna.io.zarr.ChunkWriter;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;

/**
 * Carries the changes of one level into the next. A pixel over a change becomes the mean of the
 * pixels under it, or their maximum in a mask or map. So does its neighbour, if what lay under it
 * does not explain its value: then the pyramid was smoothed, and the damage has bled into it. All
 * other pixels stay as they are.
 */
final class PyramidUpdatePass extends WritingPass {
  private static final long serialVersionUID = 1L;

  private final ZarrArray before;
  private final ZarrArray after;
  private final ZarrArray source;
  private final PyramidReduction reduction;
  private final ChunkGrid fineTiles;
  private final BitSet changed = new BitSet();
  private final boolean byMaximum;

  /**
   * Creates the pass for one level.
   *
   * @param sources the finer level and this one, as they were
   * @param finer the pass that wrote the finer level, and {@code totals} what it did
   */
  PyramidUpdatePass(
      List<ZarrArray> sources,
      ZarrArray target,
      PyramidReduction reduction,
      WritingPass finer,
      WriteTotals totals,
      long samples,
      boolean byMaximum) {
    super(
        target,
        new BlockTiling(
            target,
            (long) (samples / reduction.volume()) + 1,
            false,
            XycztBox.X,
            XycztBox.Y,
            XycztBox.Z));
    before = sources.get(0);
    source = sources.get(1);
    after = finer.target;
    fineTiles = finer.tiling().tiles;
    this.reduction = reduction;
    this.byMaximum = byMaximum;
    totals.changed.forEach(tile -> changed.set(Math.toIntExact(tile)));
  }

  @Override
  public long fingerprint(XycztBox tile) {
    return super.fingerprint(tile) + CounterRandom.hash(source.stamp(tile));
  }

  @Override
  protected boolean write(XycztBox block, ChunkWriter out, int threads, WriteTotals totals)
      throws IOException {
    BoxSamples pixels = readAsTarget(source, block);
    BitSet over = new BitSet();
    BitSet beside = new BitSet();
    for (XycztBox chunk : after.chunks().cells(reduction.under(reduction.spread(block)))) {
      if (changed.get((int) fineTiles.number(chunk))
          && !Arrays.equals(before.stored(chunk), after.stored(chunk))) {
        XycztBox part = chunk.intersect(reduction.under(reduction.spread(block)));
        compare(readAsTarget(before, part), after.read(part), pixels, over, beside);
      }
    }
    ChunkGrid chunks = new ChunkGrid(block, target.chunks().cellSize());
    BitSet rewritten = new BitSet();
    if (!beside.isEmpty()) {
      BoxSamples old = before.read(reduction.under(block));
      BoxSamples fresh = after.read(old.box());
      ChunkGrid single = new ChunkGrid(block, 1, 1, 1, 1, 1);
      for (int i = beside.nextSetBit(0); i >= 0; i = beside.nextSetBit(i + 1)) {
        XycztBox pixel = single.cell(i);
        XycztBox under = reduction.under(pixel);
        if (over.get(i) || (!byMaximum && !isSampleOrMean(values(old, under), pixels.get(i)))) {
          double[] values = values(fresh, under);
          pixels.set(i, byMaximum ? Arrays.stream(values).max().orElse(0) : mean(values));
          rewritten.set((int) chunks.number(pixel));
        }
      }
    }
    for (XycztBox chunk : chunks.cells(block)) {
      if (rewritten.get((int) chunks.number(chunk)) || source.type() != target.type()) {
        out.write(chunk, pixels);
      } else {
        out.put(chunk, source.stored(chunk));
      }
    }
    return !rewritten.isEmpty();
  }

  /** Notes the pixels of a block that lie over, and over or beside, a difference of finer ones. */
  private void compare(
      BoxSamples old, BoxSamples fresh, BoxSamples pixels, BitSet over, BitSet beside) {
    XycztBox box = old.box();
    int width = (int) box.size(XycztBox.X);
    for (int plane = 0; plane < box.planes(); plane++) {
      for (int y = 0; y < box.size(XycztBox.Y); y++) {
        int row = old.row(plane, y);
        for (int x = old.next(fresh, row, row + width, false); x < row + width; ) {
          int end = old.next(fresh, x, row + width, true);
          long[] first = {
            box.start(XycztBox.X) + x - row,
            box.start(XycztBox.Y) + y,
            box.position(plane, XycztBox.C),
            box.position(plane, XycztBox.Z),
            box.position(plane, XycztBox.T)
          };
          int length = end - x;
          XycztBox covered =
              reduction.over(
                  new XycztBox(a -> first[a], a -> first[a] + (a == XycztBox.X ? length : 1)));
          mark(covered, pixels, over);
          mark(reduction.spread(covered), pixels, beside);
          x = old.next(fresh, end, row + width, false);
        }
      }
    }
  }

  private static void mark(XycztBox box, BoxSamples pixels, BitSet flags) {
    XycztBox part = box.intersect(pixels.box());
    for (long t = part.start(XycztBox.T); t < part.end(XycztBox.T); t++) {
      for (long z = part.start(XycztBox.Z); z < part.end(XycztBox.Z); z++) {
        for (long c = part.start(XycztBox.C); c < part.end(XycztBox.C); c++) {
          for (long y = part.start(XycztBox.Y);
              y < part.end(XycztBox.Y) && part.size(XycztBox.X) > 0;
              y++) {
            int first = pixels.index(part.start(XycztBox.X), y, c, z, t);
            flags.set(first, first + (int) part.size(XycztBox.X));
          }
        }
      }
    }
  }

  private static double[] values(BoxSamples block, XycztBox box) {
    double[] values = new double[(int) box.volume()];
    int count = 0;
    for (long t = box.start(XycztBox.T); t < box.end(XycztBox.T); t++) {
      for (long z = box.start(XycztBox.Z); z < box.end(XycztBox.Z); z++) {
        for (long c = box.start(XycztBox.C); c < box.end(XycztBox.C); c++) {
          for (long y = box.start(XycztBox.Y); y < box.end(XycztBox.Y); y++) {
            for (long x = box.start(XycztBox.X); x < box.end(XycztBox.X); x++) {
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
  private boolean isSampleOrMean(double[] values, double value) {
    double slack = source.type().isFloat() ? 1e-5 * Math.abs(value) : 1;
    for (double one : values) {
      if (Double.compare(one, value) == 0) {
        return true;
      }
    }
    return Math.abs(mean(values) - value) <= slack;
  }
}
