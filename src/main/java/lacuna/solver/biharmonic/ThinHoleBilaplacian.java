package lacuna.solver.biharmonic;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import lacuna.solver.ThinHoleTables;
import lacuna.solver.grid.VectorKernels;

/**
 * The matrix Δ² = L + D + U at the unknown cells of a {@link ThinHoleTables}, in raster order.
 * Fields are by place; vectors hold one chunk's unknown cells.
 */
final class ThinHoleBilaplacian {
  /** Δ² is scaled by this: the over-relaxation of a sweep, over the diagonal inside the image. */
  static final float SCALE = 1.4f / 20;

  /** By the distance to the last unknown cell: whether that is adjacent, and then its weight. */
  private static final float[] BY_GAP = {0, 1, 0, 0, 0, 8 * SCALE, -SCALE, 0};

  private static final int LEFT = 1;
  private static final int RIGHT = 2;
  private static final int OUTER = 4;
  private static final int UNKNOWN = 8;

  /** Each chunk's unknown cells. */
  final char[][] unknowns;

  private final int[] up;
  private final int[] down;

  /**
   * Whether a place is on a side of the image, is too near a border for the stencil, is unknown.
   */
  private final byte[] flags;

  /** For each chunk, which of its unknown cells are outer. */
  private final char[][] outer;

  ThinHoleBilaplacian(ThinHoleTables plane) {
    unknowns = plane.unknowns(1)[0];
    up = plane.up;
    down = plane.down;
    flags = new byte[up.length];
    for (int place : plane.leftmost) {
      flags[place] = LEFT;
    }
    for (int place : plane.rightmost) {
      flags[place] = RIGHT;
    }
    outer = new char[unknowns.length][];
    char[] found = new char[CHUNK];
    for (int chunk = 0; chunk < outer.length; chunk++) {
      outer[chunk] = Arrays.copyOf(found, flagUnknowns(unknowns[chunk], place(chunk), found));
    }
  }

  static int place(int chunk) {
    return chunk * CHUNK + ThinHoleTables.SPARE;
  }

  /** Flags some unknown cells, lists those that are outer, and returns how many they are. */
  private int flagUnknowns(char[] cells, int from, char[] found) {
    int count = 0;
    for (int k = 0; k != cells.length; k++) {
      int i = from + cells[k];
      int kind = UNKNOWN;
      int sides = (flags[i - 1] | flags[i] | flags[i + 1]) & (LEFT | RIGHT);
      if (sides != 0 || up[up[i]] == up[i] || down[down[i]] == down[i]) {
        kind |= OUTER;
        found[count++] = (char) k;
      }
      flags[i] = (byte) (flags[i] | kind);
    }
    return count;
  }

  /** Sets Δu for a chunk, and returns Σ (Δu)² over its terms that touch unknown cells. */
  float applyLaplacian(float[] u, int chunk, int length, float[] curvature) {
    float sum = 0;
    for (int i = place(chunk), end = i + length; i != end; i++) {
      int counts =
          (flags[beside(i, -1)] | flags[i] | flags[beside(i, 1)] | flags[up[i]] | flags[down[i]])
              / UNKNOWN;
      curvature[i] = laplacian(u, i);
      sum += counts * curvature[i] * curvature[i];
    }
    return sum;
  }

  /** Returns a chunk's scaled Δ²u, from Δu. */
  float[] applyBilaplacian(float[] curvature, int chunk) {
    char[] cells = unknowns[chunk];
    float[] applyBilaplacian = new float[cells.length];
    for (int k = 0, from = place(chunk); k != cells.length; k++) {
      applyBilaplacian[k] = SCALE * laplacian(curvature, from + cells[k]);
    }
    return applyBilaplacian;
  }

  /**
   * Goes on with solving (I + scale × L) x = b, or with U in place of L. Chunks must come in the
   * direction's order, and the field must be 0 at known cells.
   *
   * @param direction 1 for L, and −1 for U
   * @param x receives the chunk's solution, as does the field; it may be b
   */
  void substitute(int direction, int chunk, float[] b, float[] field, float[] x) {
    char[] cells = unknowns[chunk];
    int[] rows = direction > 0 ? up : down;
    int from = place(chunk);
    if (cells.length == 0) {
      return;
    }
    int end = direction > 0 ? cells.length : -1;
    int k = direction > 0 ? 0 : cells.length - 1;
    // The last two values stay in registers: reading them back from the field would stall.
    int last = from + cells[k] - direction;
    float value = field[last];
    float older = field[last - direction];
    for (; k != end; k += direction) {
      int i = from + cells[k];
      int j = rows[i];
      int gap = Math.min(3, direction * (i - last)) & 3;
      float adjacent = BY_GAP[gap];
      float early = field[rows[j]] + 2 * (field[j - 1] + field[j + 1]) - 8 * field[j];
      float next = (b[k] - SCALE * (early + adjacent * older)) + BY_GAP[4 + gap] * value;
      if ((flags[i] & OUTER) != 0) {
        next = b[k] - SCALE * halfAtBorder(field, i, -direction, rows);
      }
      older = adjacent * value;
      value = next;
      last = i;
      field[i] = value;
      x[k] = value;
    }
  }

  /**
   * Returns the half of the stencil that lies to one side and in some rows, where it is cut off.
   */
  private float halfAtBorder(float[] field, int i, int side, int[] rows) {
    int next = beside(i, side);
    int j = rows[i];
    float sum = 0;
    if (next != i) {
      sum += other(field, next, beside(next, side)) - (degree(i) + degree(next)) * field[next];
    }
    if (j != i) {
      sum += other(field, j, rows[j]) - (degree(i) + degree(j)) * field[j];
      sum += 2 * (other(field, j, beside(j, -1)) + other(field, j, beside(j, 1)));
    }
    return sum;
  }

  private static float other(float[] field, int place, int neighbour) {
    return neighbour == place ? 0 : field[neighbour];
  }

  /** Adds (scale × D − 2) x to a chunk's y. */
  void addDiagonal(int chunk, float[] x, float[] y) {
    VectorKernels.combine(1, y, 20 * SCALE - 2, x, 0, x.length);
    for (char k : outer[chunk]) {
      int degree = degree(place(chunk) + unknowns[chunk][k]);
      y[k] += SCALE * (degree * degree + degree - 20) * x[k];
    }
  }

  private int degree(int i) {
    return beside(i, 1) - beside(i, -1) + (up[i] == i ? 0 : 1) + (down[i] == i ? 0 : 1);
  }

  private float laplacian(float[] u, int i) {
    return (u[beside(i, -1)] + u[beside(i, 1)]) + (u[up[i]] + u[down[i]]) - 4 * u[i];
  }

  /** Returns the place to the left (−1) or right (1), or the same one at the image's side. */
  private int beside(int place, int side) {
    return side < 0
        ? place - 1 + (flags[place] & LEFT)
        : place + 1 - (flags[place] & RIGHT) / RIGHT;
  }
}
