package lacuna.cluster.zarr;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A box cut into cells of one size, which are numbered with x varying fastest. */
public final class Grid implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Box whole;
  private final long[] cell;

  public Grid(Box whole, long... cell) {
    this.whole = whole;
    this.cell = cell.clone();
  }

  public long[] cellSize() {
    return cell.clone();
  }

  private long count(int axis) {
    return (whole.size(axis) + cell[axis] - 1) / cell[axis];
  }

  public long count() {
    return new Box(axis -> 0, this::count).volume();
  }

  /** Returns a cell, clipped to the whole. */
  public Box cell(long number) {
    long[] start = new long[Box.AXES];
    long rest = number;
    for (int axis = 0; axis < Box.AXES; axis++) {
      start[axis] = whole.start(axis) + rest % count(axis) * cell[axis];
      rest /= count(axis);
    }
    return new Box(axis -> start[axis], axis -> start[axis] + cell[axis]).intersect(whole);
  }

  /** Returns the number of the cell in which a box starts. */
  public long number(Box box) {
    long number = 0;
    for (int axis = Box.AXES - 1; axis >= 0; axis--) {
      number = number * count(axis) + (box.start(axis) - whole.start(axis)) / cell[axis];
    }
    return number;
  }

  /** Returns the smallest box of whole cells around a box. */
  public Box cover(Box box) {
    return new Box(
            a -> box.start(a) - Math.floorMod(box.start(a) - whole.start(a), cell[a]),
            a -> box.end(a) + Math.floorMod(whole.start(a) - box.end(a), cell[a]))
        .intersect(whole);
  }

  /** Returns the cells that overlap a box. */
  public List<Box> cells(Box box) {
    Grid part = new Grid(cover(box), cell);
    List<Box> cells = new ArrayList<>();
    for (long i = 0, count = box.volume() == 0 ? 0 : part.count(); i < count; i++) {
      cells.add(part.cell(i));
    }
    return cells;
  }
}
