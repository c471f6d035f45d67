package lacuna.solver.auto;

import java.util.stream.IntStream;
import lacuna.core.RunLengthMask;
import lacuna.solver.DerivedVolume;
import lacuna.solver.MaskedVolume;

/** A read-only box within a volume. */
public final class CroppedVolume extends DerivedVolume {
  private final int left;
  private final double[] spacing;

  /** The whole volume's row for each row here. */
  private final int[] rows;

  public CroppedVolume(MaskedVolume whole, int[] origin, int[] size) {
    this(whole, origin, size, IntStream.range(0, size.length).toArray());
  }

  /** Creates a box that keeps only some of the axes. Along the others its size must be 1. */
  public CroppedVolume(MaskedVolume whole, int[] origin, int[] size, int[] axes) {
    this(
        whole,
        origin[0],
        rows(whole.missing(0), origin, size),
        IntStream.of(axes).map(axis -> size[axis]).toArray(),
        axes);
  }

  private CroppedVolume(MaskedVolume whole, int left, int[] rows, int[] size, int[] axes) {
    super(
        whole,
        c -> cut(whole.wanted(c), left, rows, size),
        c -> cut(whole.missing(c), left, rows, size));
    this.left = left;
    this.rows = rows;
    spacing = IntStream.of(axes).mapToDouble(axis -> whole.spacing()[axis]).toArray();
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
  public double[] spacing() {
    return spacing.clone();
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
