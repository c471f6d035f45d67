package lacuna.solver.auto;

import java.util.stream.IntStream;
import lacuna.core.RunLengthMask;
import lacuna.solver.DerivedVolume;
import lacuna.solver.MaskedVolume;

/** A read-only box within a volume. */
final class CroppedVolume extends DerivedVolume {
  private final int left;

  /** The whole volume's row for each row here. */
  private final int[] rows;

  CroppedVolume(MaskedVolume whole, int[] origin, int[] size) {
    this(whole, origin[0], rows(whole.missing(0), origin, size), size);
  }

  private CroppedVolume(MaskedVolume whole, int left, int[] rows, int[] size) {
    super(
        whole,
        c -> cut(whole.wanted(c), left, rows, size),
        c -> cut(whole.missing(c), left, rows, size));
    this.left = left;
    this.rows = rows;
  }

  private static int[] rows(RunLengthMask outer, int[] origin, int[] size) {
    RunLengthMask grid = new RunLengthMask.Builder(size).build();
    int[] rows = new int[grid.rows()];
    for (int row = 0; row < rows.length; row++) {
      for (int axis = 1; axis < size.length; axis++) {
        rows[row] += (origin[axis] + grid.coordinate(row, axis)) * outer.stride(axis);
      }
    }
    return rows;
  }

  private static RunLengthMask cut(RunLengthMask set, int left, int[] rows, int[] size) {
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
    return IntStream.range(0, channels()).noneMatch(c -> missing(c).isAll());
  }

  @Override
  public Access access() {
    Access outer = base.access();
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
