package lacuna.solver.auto;

import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/** A read-only box within a volume. */
final class CroppedVolume implements MaskedVolume {
  private final MaskedVolume whole;
  private final int left;

  /** The whole volume's row for each row here. */
  private final int[] rows;

  private final RunLengthMask[] wanted;
  private final RunLengthMask[] missing;

  CroppedVolume(MaskedVolume whole, int[] origin, int[] size) {
    this.whole = whole;
    left = origin[0];
    RunLengthMask outer = whole.missing(0);
    RunLengthMask grid = new RunLengthMask.Builder(size).build();
    rows = new int[grid.rows()];
    for (int row = 0; row < rows.length; row++) {
      for (int axis = 1; axis < size.length; axis++) {
        rows[row] += (origin[axis] + grid.coordinate(row, axis)) * outer.stride(axis);
      }
    }
    wanted = new RunLengthMask[whole.channels()];
    missing = new RunLengthMask[wanted.length];
    for (int c = 0; c < wanted.length; c++) {
      wanted[c] = cut(whole.wanted(c), size);
      missing[c] = cut(whole.missing(c), size);
    }
  }

  private RunLengthMask cut(RunLengthMask set, int[] size) {
    RunLengthMask.Builder cut = new RunLengthMask.Builder(size);
    int right = left + size[0];
    for (int row = 0; row < rows.length; row++) {
      for (int run = set.seek(rows[row], left); set.startsBefore(run, rows[row], right); run++) {
        cut.add(row, set.start(run) - left, set.end(run) - left);
      }
    }
    return cut.build();
  }

  /** Returns whether every channel has a known pixel. */
  boolean hasData() {
    for (RunLengthMask gaps : missing) {
      if (gaps.isAll()) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int channels() {
    return wanted.length;
  }

  @Override
  public double[] spacing() {
    return whole.spacing();
  }

  @Override
  public RunLengthMask wanted(int channel) {
    return wanted[channel];
  }

  @Override
  public RunLengthMask missing(int channel) {
    return missing[channel];
  }

  @Override
  public IntensityRange range() {
    return whole.range();
  }

  @Override
  public IntensityRange bounds() {
    return whole.bounds();
  }

  @Override
  public Access access() {
    Access outer = whole.access();
    return new Access() {
      @Override
      public void read(int channel, int row, int x, int length, double[] target) {
        outer.read(channel, rows[row], left + x, length, target);
      }

      @Override
      public void write(int channel, int row, int x, int length, double[] source) {
        throw new UnsupportedOperationException("Cross-validation never writes to the image.");
      }
    };
  }
}
