package lacuna.solver.biharmonic;

import static lacuna.solver.biharmonic.ThinHoleTables.LEFT;
import static lacuna.solver.biharmonic.ThinHoleTables.OUTER;
import static lacuna.solver.biharmonic.ThinHoleTables.RIGHT;
import static lacuna.solver.biharmonic.ThinHoleTables.UNKNOWN;
import static lacuna.solver.biharmonic.ThinHoleTables.place;
import static lacuna.solver.grid.SparseLattice.CHUNK;

import lacuna.core.WorkerBuffers;

/**
 * The forward and backward substitutions of symmetric successive over-relaxation (SSOR) on the
 * scaled matrix Δ² = L + D + U, for the {@link EisenstatMinimizer}. They visit the unknown cells in
 * the order of their {@link SweepBands}. A field is indexed as the {@link ThinHoleTables} are; a
 * vector holds one chunk's unknown cells.
 *
 * <p>A substitution goes through a band's chunks in its direction. Even and odd bands keep their
 * solutions in separate fields, each 0 at known cells and in the other's bands.
 */
final class BilaplacianSsorSweeps {
  /** Δ² is scaled by this: the over-relaxation of a sweep, over the diagonal inside the image. */
  static final float SCALE = 1.4f / 20;

  /** The product across the seams where no other band comes earlier. Do not change it. */
  static final float[] NONE = new float[CHUNK];

  /** By the distance to the last unknown cell: whether that is adjacent, and then its weight. */
  private static final float[] BY_GAP = {0, 1, 0, 0, 0, 8 * SCALE, -SCALE, 0};

  private final ThinHoleTables tables;
  private final char[][] unknowns;
  private final int[] up;
  private final int[] down;
  private final byte[] flags;

  BilaplacianSsorSweeps(ThinHoleTables tables) {
    this.tables = tables;
    unknowns = tables.unknowns;
    up = tables.up;
    down = tables.down;
    flags = tables.flags;
  }

  /** Sets Δu for a chunk, and returns Σ (Δu)² over its terms that touch unknown cells. */
  float applyLaplacian(float[] u, int chunk, int length, float[] curvature) {
    float sum = 0;
    for (int i = place(chunk), end = i + length; i != end; i++) {
      int left = beside(i, -1);
      int right = beside(i, 1);
      int above = i + up[i];
      int below = i + down[i];
      int counts = (flags[left] | flags[i] | flags[right] | flags[above] | flags[below]) & UNKNOWN;
      float value = (u[left] + u[right]) + (u[above] + u[below]) - 4 * u[i];
      curvature[i] = value;
      sum += counts * value * value;
    }
    return sum / UNKNOWN;
  }

  /** Returns a chunk's scaled Δ²u, from Δu. */
  float[] applyBilaplacian(float[] curvature, int chunk) {
    char[] cells = unknowns[chunk];
    float[] product = new float[cells.length];
    for (int k = 0, from = place(chunk); k != cells.length; k++) {
      int i = from + cells[k];
      float sides = curvature[beside(i, -1)] + curvature[beside(i, 1)];
      float ends = curvature[i + up[i]] + curvature[i + down[i]];
      product[k] = SCALE * (sides + ends - 4 * curvature[i]);
    }
    return product;
  }

  /**
   * Returns a chunk's product with the part of the matrix that leads to other bands.
   *
   * @param field a substitution's solution in the odd bands if the chunk is in an even one, and
   *     vice versa
   */
  float[] acrossSeams(float[] field, int chunk, WorkerBuffers worker) {
    if (tables.seams[chunk].length == 0) {
      return NONE;
    }
    float[] product = worker.zeros(0);
    for (char k : tables.seams[chunk]) {
      int i = place(chunk) + unknowns[chunk][k];
      product[k] = SCALE * (half(field, i, -1) + half(field, i, 1));
    }
    return product;
  }

  /** Sets p = r + β p, and goes on with solving (I + U) t = p, given U t across the seams. */
  void backward(
      int chunk, float[] r, float beta, float[] p, float[] across, float[] t, float[] field) {
    char[] outer = tables.outer[chunk];
    int end = p.length;
    for (int n = outer.length - 1; n >= -1; n--) {
      int k = n < 0 ? -1 : outer[n];
      if (k + 1 < end) {
        backward(chunk, k + 1, end, r, beta, p, across, t, field);
      }
      if (k >= 0) {
        int i = place(chunk) + unknowns[chunk][k];
        p[k] = r[k] + beta * p[k];
        t[k] = p[k] - across[k] - SCALE * halfAtBorder(field, i, 1);
        field[i] = t[k];
      }
      end = k;
    }
  }

  /** Goes through some of a chunk's unknown cells, none of which is near the border. */
  private void backward(
      int chunk,
      int start,
      int end,
      float[] r,
      float beta,
      float[] p,
      float[] across,
      float[] t,
      float[] field) {
    char[] cells = unknowns[chunk];
    int[] rows = down;
    int from = place(chunk);
    // The last two values stay in registers: reading them back from the field would stall.
    int last = from + cells[end - 1] + 1;
    float value = field[last];
    float older = field[last + 1];
    for (int k = end - 1; k >= start; k--) {
      int i = from + cells[k];
      int j = i + rows[i];
      int gap = Math.min(3, last - i) & 3;
      float adjacent = BY_GAP[gap];
      float b = r[k] + beta * p[k];
      p[k] = b;
      float early = field[j + rows[j]] + 2 * (field[j - 1] + field[j + 1]) - 8 * field[j];
      float next = (b - across[k] - SCALE * (early + adjacent * older)) + BY_GAP[4 + gap] * value;
      older = adjacent * value;
      value = next;
      last = i;
      field[i] = value;
      t[k] = value;
    }
  }

  /**
   * Goes on with solving (I + L) x = p + (D − 2) t, given L x across the seams, and sets q = t + x.
   *
   * @return p · q
   */
  float forward(int chunk, float[] p, float[] t, float[] across, float[] q, float[] field) {
    char[] outer = tables.outer[chunk];
    float sum = 0;
    for (int n = 0, start = 0; n <= outer.length; n++) {
      int k = n < outer.length ? outer[n] : p.length;
      if (start < k) {
        sum += forward(chunk, start, k, p, t, across, q, field);
      }
      if (k < p.length) {
        int i = place(chunk) + unknowns[chunk][k];
        float diagonal = SCALE * degree(i) * (degree(i) + 1);
        field[i] = p[k] + (diagonal - 2) * t[k] - across[k] - SCALE * halfAtBorder(field, i, -1);
        q[k] = t[k] + field[i];
        sum += p[k] * q[k];
      }
      start = k + 1;
    }
    return sum;
  }

  private float forward(
      int chunk,
      int start,
      int end,
      float[] p,
      float[] t,
      float[] across,
      float[] q,
      float[] field) {
    char[] cells = unknowns[chunk];
    int[] rows = up;
    int from = place(chunk);
    int last = from + cells[start] - 1;
    float value = field[last];
    float older = field[last - 1];
    float sum = 0;
    for (int k = start; k < end; k++) {
      int i = from + cells[k];
      int j = i + rows[i];
      int gap = Math.min(3, i - last) & 3;
      float adjacent = BY_GAP[gap];
      float direction = p[k];
      float change = t[k];
      float b = direction + (20 * SCALE - 2) * change - across[k];
      float early = field[j + rows[j]] + 2 * (field[j - 1] + field[j + 1]) - 8 * field[j];
      float next = (b - SCALE * (early + adjacent * older)) + BY_GAP[4 + gap] * value;
      older = adjacent * value;
      value = next;
      last = i;
      field[i] = value;
      q[k] = change + value;
      sum += direction * (change + value);
    }
    return sum;
  }

  /** Returns the half of the stencil that lies before (−1) or after (1) a cell in raster order. */
  private float half(float[] field, int i, int side) {
    int[] rows = side < 0 ? up : down;
    int j = i + rows[i];
    return (flags[i] & OUTER) != 0
        ? halfAtBorder(field, i, side)
        : field[j + rows[j]]
            + field[i + 2 * side]
            + 2 * (field[j - 1] + field[j + 1])
            - 8 * (field[j] + field[i + side]);
  }

  private float halfAtBorder(float[] field, int i, int side) {
    int[] rows = side < 0 ? up : down;
    int j = i + rows[i];
    int next = beside(i, side);
    float sum = 0;
    if (next != i) {
      sum += other(field, next, beside(next, side)) - (degree(i) + degree(next)) * field[next];
    }
    if (j != i) {
      sum += other(field, j, j + rows[j]) - (degree(i) + degree(j)) * field[j];
      sum += 2 * (other(field, j, beside(j, -1)) + other(field, j, beside(j, 1)));
    }
    return sum;
  }

  private static float other(float[] field, int place, int neighbour) {
    return neighbour == place ? 0 : field[neighbour];
  }

  private int degree(int i) {
    return beside(i, 1) - beside(i, -1) + (up[i] >>> 31) + (-down[i] >>> 31);
  }

  /** Returns the place to the left (−1) or right (1), or the same one at the image's side. */
  private int beside(int place, int side) {
    return side < 0 ? place - 1 + (flags[place] & LEFT) : place + 1 - ((flags[place] & RIGHT) >> 1);
  }
}
