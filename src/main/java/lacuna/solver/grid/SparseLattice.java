package lacuna.solver.grid;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import lacuna.core.ChunkedField;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerBuffers;

/**
 * Packs a set of pixels, its <em>cells</em>, into flat arrays, and finds each cell's neighbours.
 *
 * <p>A field is a {@code float[cells()]} in raster order. Solvers sweep it in chunks: they {@link
 * #load} a chunk and its {@link NeighbourShift shifted} copies into buffers, so that the arithmetic
 * is a loop in which every array has the same index. That is the only form the JIT vectorises.
 */
public final class SparseLattice implements ChunkedField {
  private final RunLengthMask runs;
  private final int[] first;
  private final int cells;

  /** Forward and backward along each axis; made when first needed. */
  private final AtomicReferenceArray<NeighbourShift> shifts;

  public SparseLattice(RunLengthMask runs) {
    this.runs = runs;
    first = new int[runs.count() + 1];
    for (int run = 0; run < runs.count(); run++) {
      first[run + 1] = Math.addExact(first[run], runs.length(run));
    }
    cells = first[runs.count()];
    shifts = new AtomicReferenceArray<>(2 * runs.dimensions());
  }

  public RunLengthMask runs() {
    return runs;
  }

  public int dimensions() {
    return runs.dimensions();
  }

  public int cells() {
    return cells;
  }

  /** Returns the cell at which a run starts. */
  public int first(int run) {
    return first[run];
  }

  /** Returns the run that holds a cell. */
  public int runOf(int cell) {
    int found = Arrays.binarySearch(first, cell);
    return found < 0 ? -found - 2 : found;
  }

  /** Returns the cell at pixel x of a row, or -1 if that pixel is not in the lattice. */
  public int cell(int row, int x) {
    int run = runs.seek(row, x);
    boolean inside = run < runs.count() && runs.row(run) == row && runs.start(run) <= x;
    return inside ? first[run] + x - runs.start(run) : -1;
  }

  /** Returns the cell at which each run of a subset of the lattice starts. */
  public int[] locate(RunLengthMask subset) {
    int[] starts = new int[subset.count()];
    int run = 0;
    for (int i = 0; i < starts.length; i++) {
      while (runs.isBefore(run, subset.row(i), subset.start(i))) {
        run++;
      }
      starts[i] = first[run] + subset.start(i) - runs.start(run);
    }
    return starts;
  }

  @Override
  public int chunks() {
    return (cells() + CHUNK - 1) / CHUNK;
  }

  /** Returns the number of cells in a chunk. */
  public int length(int chunk) {
    return Math.min(CHUNK, cells - chunk * CHUNK);
  }

  /** Copies a chunk of a field into a buffer, and returns the buffer. */
  public float[] load(float[] field, int chunk, float[] buffer) {
    System.arraycopy(field, chunk * CHUNK, buffer, 0, length(chunk));
    return buffer;
  }

  /** Copies a buffer into a chunk of a field. */
  public void store(float[] buffer, float[] field, int chunk) {
    System.arraycopy(buffer, 0, field, chunk * CHUNK, length(chunk));
  }

  /** Sets a chunk of a target to a field blurred by [1 2 1] / 4 along an axis. */
  public void blur(float[] source, int axis, float[] target, int chunk, WorkerBuffers worker) {
    int n = length(chunk);
    float[] sum = load(source, chunk, worker.buffer(0));
    float[] beside = worker.buffer(1);
    VectorKernels.combine(0.5f, sum, 0.25f, forward(axis).orSelf(source, chunk, beside), 0, n);
    VectorKernels.addScaled(sum, 0.25f, backward(axis).orSelf(source, chunk, beside), n);
    store(sum, target, chunk);
  }

  /** Returns a field with one array for each chunk. It needs no loading, but cannot be shifted. */
  public float[][] chunked() {
    float[][] field = new float[chunks()][];
    for (int chunk = 0; chunk < field.length; chunk++) {
      field[chunk] = new float[length(chunk)];
    }
    return field;
  }

  /** Returns a field that has a value in a subset of the lattice and is 0 elsewhere. */
  public float[] field(RunLengthMask subset, float value) {
    float[] field = new float[cells()];
    int[] starts = locate(subset);
    for (int i = 0; i < starts.length; i++) {
      Arrays.fill(field, starts[i], starts[i] + subset.length(i), value);
    }
    return field;
  }

  /** Returns the view of each cell's next neighbour along an axis. */
  public NeighbourShift forward(int axis) {
    return shift(2 * axis);
  }

  /** Returns the view of each cell's previous neighbour along an axis. */
  public NeighbourShift backward(int axis) {
    return shift(2 * axis + 1);
  }

  private NeighbourShift shift(int direction) {
    NeighbourShift shift = shifts.get(direction);
    return shift != null ? shift : makeShift(direction);
  }

  private synchronized NeighbourShift makeShift(int direction) {
    if (shifts.get(direction) == null) {
      shifts.set(
          direction,
          new NeighbourShift(cells(), links(direction / 2, direction % 2 == 0 ? 1 : -1)));
    }
    return shifts.get(direction);
  }

  /**
   * Returns each cell's neighbour one step (1 or -1) along an axis. A cell with no such neighbour
   * is its own, which is the half-sample symmetric extension at the image's border.
   */
  public int[] neighbours(int axis, int step) {
    int[] neighbours = new int[cells()];
    for (int i = 0; i < neighbours.length; i++) {
      neighbours[i] = i;
    }
    NeighbourLinks links = links(axis, step);
    for (int k = 0; k < links.count(); k++) {
      links.apply(k, neighbours);
    }
    return neighbours;
  }

  private NeighbourLinks links(int axis, int step) {
    NeighbourLinks links = new NeighbourLinks(runs.count());
    int next = 0;
    for (int run = 0; run < runs.count(); run++) {
      if (axis == 0) {
        links.add(first[run] + Math.max(0, -step), first[run + 1] - Math.max(0, step), step);
      } else {
        next = link(run, axis, step, next, links);
      }
    }
    return links;
  }

  /** Links one run to the next row's, searching from a run on; returns where to search next. */
  private int link(int run, int axis, int step, int from, NeighbourLinks links) {
    int position = runs.coordinate(runs.row(run), axis) + step;
    if (position < 0 || position >= runs.size(axis)) {
      return from;
    }
    int row = runs.row(run) + step * runs.stride(axis);
    int next = from;
    while (next < runs.count() && runs.isBefore(next, row, runs.start(run))) {
      next++;
    }
    int origin = first[run] - runs.start(run);
    for (int j = next; j < runs.count() && runs.row(j) == row; j++) {
      if (runs.start(j) >= runs.end(run)) {
        break;
      }
      links.add(
          origin + Math.max(runs.start(run), runs.start(j)),
          origin + Math.min(runs.end(run), runs.end(j)),
          first[j] - runs.start(j) - origin);
    }
    return next;
  }
}
