package lacuna.solver.adaptive;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.solver.DerivedVolume;
import lacuna.solver.MaskedVolume;
import lacuna.solver.grid.SparseLattice;

/**
 * Numbers the missing pixels of a volume in raster order. Such a number is called a <em>slot</em>.
 * An estimate is an array with a value for each channel and slot, in the image's units, so that
 * several estimates can be compared without writing to the image. The <em>targets</em> are those
 * missing pixels for which an estimator is asked to do its best.
 */
public final class MissingPixels {
  public final MaskedVolume volume;

  /** The pixels that are missing in any channel. */
  public final RunLengthMask slots;

  /** The scale on which estimators work. Estimates themselves stay in the image's units. */
  public final VarianceStabilizer stabilizer;

  private final RunLengthMask[] missing;
  private final RunLengthMask targets;
  private final int[] first;

  private MissingPixels(MissingPixels whole, RunLengthMask targets, VarianceStabilizer stabilizer) {
    this.stabilizer = stabilizer;
    this.volume = whole.volume;
    this.slots = whole.slots;
    this.missing = whole.missing;
    this.first = whole.first;
    this.targets = targets;
  }

  private MissingPixels(MaskedVolume volume, RunLengthMask[] missing, RunLengthMask targets) {
    this.volume = volume;
    stabilizer = VarianceStabilizer.NONE;
    this.missing = missing;
    this.targets = targets;
    RunLengthMask any = missing[0];
    for (RunLengthMask own : missing) {
      any = any.union(own);
    }
    slots = any;
    first = new int[slots.count() + 1];
    for (int run = 0; run < slots.count(); run++) {
      first[run + 1] = Math.addExact(first[run], slots.length(run));
    }
  }

  /** Returns a volume's own gaps, of which the wanted pixels are the targets. */
  public static MissingPixels of(MaskedVolume volume) {
    RunLengthMask[] missing = new RunLengthMask[volume.channels()];
    Arrays.setAll(missing, volume::missing);
    return new MissingPixels(volume, missing, volume.wantedInAnyChannel());
  }

  /**
   * Returns these gaps with some known pixels of each channel hidden too. The targets are those,
   * and the missing pixels near them, on whose estimates theirs depend.
   */
  public MissingPixels holdOut(RunLengthMask[] heldOut) {
    RunLengthMask[] more = new RunLengthMask[missing.length];
    RunLengthMask any = heldOut[0];
    for (int c = 0; c < more.length; c++) {
      boolean same = c > 0 && missing[c].equals(missing[0]) && heldOut[c].equals(heldOut[0]);
      more[c] = same ? more[0] : missing[c].union(heldOut[c]);
      any = any.union(heldOut[c]);
    }
    RunLengthMask around = StencilShape.disc(4).dilate(any);
    return new MissingPixels(volume, more, any.union(around.intersect(slots)));
  }

  /** Returns the same gaps with only those targets whose slot passes a test. */
  public MissingPixels where(IntPredicate test) {
    RunLengthMask.Builder kept = new RunLengthMask.Builder(slots.size());
    for (int run = 0; run < targets.count(); run++) {
      keep(run, test, kept);
    }
    return new MissingPixels(this, kept.build(), stabilizer);
  }

  private void keep(int run, IntPredicate test, RunLengthMask.Builder kept) {
    int row = targets.row(run);
    int from = targets.start(run);
    int shift = slot(row, from) - from;
    for (int x = from, end = targets.end(run); x <= end; x++) {
      if (x == end || !test.test(shift + x)) {
        if (x > from) {
          kept.add(row, from, x);
        }
        from = x + 1;
      }
    }
  }

  /** Returns the same gaps with every slot as a target. */
  public MissingPixels everywhere() {
    return new MissingPixels(this, slots, stabilizer);
  }

  /** Returns the same gaps on another scale. */
  public MissingPixels on(VarianceStabilizer scale) {
    return new MissingPixels(this, targets, scale);
  }

  /** Returns the slots of some missing pixels, in raster order. */
  public int[] slotsOf(RunLengthMask pixels) {
    int[] list = new int[(int) pixels.pixels()];
    for (int run = 0, k = 0; run < pixels.count(); run++) {
      int slot = slot(pixels.row(run), pixels.start(run));
      for (int i = 0; i < pixels.length(run); i++) {
        list[k++] = slot + i;
      }
    }
    return list;
  }

  public int channels() {
    return missing.length;
  }

  public RunLengthMask missing(int channel) {
    return missing[channel];
  }

  /** Returns the pixels for which estimates are needed. The others only need a rough value. */
  public RunLengthMask targets() {
    return targets;
  }

  /** Returns whether all channels lack the same pixels. */
  boolean isShared() {
    for (RunLengthMask own : missing) {
      if (own.pixels() != slots.pixels()) {
        return false;
      }
    }
    return true;
  }

  public int count() {
    return first[first.length - 1];
  }

  /** Returns the slot of a missing pixel. Those to its right in the same run follow on. */
  int slot(int row, int x) {
    int run = slots.seek(row, x);
    return first[run] + x - slots.start(run);
  }

  /** Returns what the image holds in each slot. It is meaningless where the image has no data. */
  public double[][] read() {
    return read(volume.access(), c -> slots);
  }

  /** Returns what an access holds at the volume's wanted pixels, and 0 in the other slots. */
  public double[][] read(MaskedVolume.Access access) {
    return read(access, volume::wanted);
  }

  private double[][] read(MaskedVolume.Access access, IntFunction<RunLengthMask> pixels) {
    double[][] values = new double[channels()][count()];
    double[] line = new double[slots.size(0)];
    for (int c = 0; c < values.length; c++) {
      RunLengthMask own = pixels.apply(c);
      for (int run = 0; run < own.count(); run++) {
        int slot = own.pixels() == slots.pixels() ? first[run] : slot(own.row(run), own.start(run));
        access.read(c, own.row(run), own.start(run), own.length(run), line);
        System.arraycopy(line, 0, values[c], slot, own.length(run));
      }
    }
    return values;
  }

  /**
   * Blurs a value at each slot over the neighbouring slots, by passes of [1 2 1] / 4 along each
   * axis.
   */
  public void smooth(float[][] fields, int passes, WorkerPool pool) {
    SparseLattice lattice = new SparseLattice(slots);
    float[] blurred = new float[count()];
    for (float[] field : fields) {
      for (int k = 0; k < passes * lattice.dimensions(); k++) {
        int axis = k % lattice.dimensions();
        pool.sweep(lattice, (chunk, worker) -> lattice.blur(field, axis, blurred, chunk, worker));
        System.arraycopy(blurred, 0, field, 0, field.length);
      }
    }
  }

  /** Replaces the value at each slot by the mean over the slots in its square tile of the plane. */
  public void averageInTiles(float[] field, int side) {
    double[][] sums = new double[2][slots.size(0) / side + 1];
    for (int from = 0, to; from < slots.count(); from = to) {
      int y = slots.row(from) % slots.size(1);
      to = slots.seek(slots.row(from) + Math.min(side - y % side, slots.size(1) - y), 0);
      Arrays.fill(sums[0], 0);
      Arrays.fill(sums[1], 0);
      for (int run = from; run < to; run++) {
        addToTiles(field, run, side, sums);
      }
      for (int run = from; run < to; run++) {
        takeFromTiles(field, run, side, sums);
      }
    }
  }

  private void addToTiles(float[] field, int run, int side, double[][] sums) {
    for (int x = slots.start(run), slot = first[run]; slot < first[run + 1]; x++, slot++) {
      sums[0][x / side] += field[slot];
      sums[1][x / side]++;
    }
  }

  private void takeFromTiles(float[] field, int run, int side, double[][] sums) {
    for (int x = slots.start(run), slot = first[run]; slot < first[run + 1]; x++, slot++) {
      field[slot] = (float) (sums[0][x / side] / sums[1][x / side]);
    }
  }

  /** Writes an estimate at the volume's wanted pixels. */
  public void write(double[][] estimate, MaskedVolume.Access access) {
    double[] line = new double[slots.size(0)];
    for (int c = 0; c < estimate.length; c++) {
      RunLengthMask wanted = volume.wanted(c);
      for (int run = 0; run < wanted.count(); run++) {
        int slot = slot(wanted.row(run), wanted.start(run));
        System.arraycopy(estimate[c], slot, line, 0, wanted.length(run));
        access.write(c, wanted.row(run), wanted.start(run), wanted.length(run), line);
      }
    }
  }

  /**
   * Returns a volume with these gaps, for a solver to fill. What it writes goes into an estimate.
   */
  public MaskedVolume into(double[][] estimate) {
    return new DerivedVolume(volume, this::missing, this::missing) {
      @Override
      public Access access() {
        Access image = volume.access();
        return new Access() {
          @Override
          public void read(int channel, int row, int x, int length, double[] target) {
            image.read(channel, row, x, length, target);
            stabilizer.apply(target, length);
          }

          @Override
          public void write(int channel, int row, int x, int length, double[] source) {
            for (int i = 0, slot = slot(row, x); i < length; i++) {
              estimate[channel][slot + i] = stabilizer.undo(source[i]);
            }
          }
        };
      }
    };
  }
}
