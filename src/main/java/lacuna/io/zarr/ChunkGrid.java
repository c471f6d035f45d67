package lacuna.io.zarr;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A box cut into cells of one size, which are numbered with x varying fastest. */
public final class ChunkGrid implements Serializable {
  private static final long serialVersionUID = 1L;

  private final XycztBox whole;
  private final long[] cell;

  public ChunkGrid(XycztBox whole, long... cell) {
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
    return new XycztBox(axis -> 0, this::count).volume();
  }

  /** Returns a cell, clipped to the whole. */
  public XycztBox cell(long number) {
    long[] start = new long[XycztBox.AXES];
    long rest = number;
    for (int axis = 0; axis < XycztBox.AXES; axis++) {
      start[axis] = whole.start(axis) + rest % count(axis) * cell[axis];
      rest /= count(axis);
    }
    return new XycztBox(axis -> start[axis], axis -> start[axis] + cell[axis]).intersect(whole);
  }

  /** Returns the number of the cell in which a box starts. */
  public long number(XycztBox box) {
    long number = 0;
    for (int axis = XycztBox.AXES - 1; axis >= 0; axis--) {
      number = number * count(axis) + (box.start(axis) - whole.start(axis)) / cell[axis];
    }
    return number;
  }

  /** Returns the smallest box of whole cells around a box. */
  public XycztBox cover(XycztBox box) {
    return new XycztBox(
            a -> box.start(a) - Math.floorMod(box.start(a) - whole.start(a), cell[a]),
            a -> box.end(a) + Math.floorMod(whole.start(a) - box.end(a), cell[a]))
        .intersect(whole);
  }

  /** Returns the cells that overlap a box. */
  public List<XycztBox> cells(XycztBox box) {
    ChunkGrid part = new ChunkGrid(cover(box), cell);
    List<XycztBox> cells = new ArrayList<>();
    for (long i = 0, count = box.volume() == 0 ? 0 : part.count(); i < count; i++) {
      cells.add(part.cell(i));
    }
    return cells;
  }
}
