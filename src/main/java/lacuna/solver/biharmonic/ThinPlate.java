package lacuna.solver.biharmonic;

import static lacuna.solver.grid.Lattice.CHUNK;

import java.util.Arrays;
import lacuna.solver.ThinPlane;

/** Δ² at the unknown cells of a {@link ThinPlane}, on fields by place. */
final class ThinPlate {

  private static final int LEFT = 1;
  private static final int RIGHT = 2;
  private static final int UNKNOWN = 4;

  /** Each chunk's unknown cells. */
  final char[][] unknowns;

  private final int[] up;
  private final int[] down;

  /** For each place, which side of the image it is on, if any, and whether it is unknown. */
  private final byte[] flags;

  /** For each chunk, which of its unknown cells are too near the image's border for the stencil. */
  private final char[][] outer;

  ThinPlate(ThinPlane plane) {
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
    for (int chunk = 0; chunk < outer.length; chunk++) {
      outer[chunk] = survey(unknowns[chunk], place(chunk));
    }
  }

  static int place(int chunk) {
    return chunk * CHUNK + ThinPlane.SPARE;
  }

  /** Flags some unknown cells, and returns which of them are outer. */
  private char[] survey(char[] cells, int from) {
    char[] found = new char[cells.length];
    int count = 0;
    for (int k = 0; k != cells.length; k++) {
      int i = from + cells[k];
      flags[i] = (byte) (flags[i] | UNKNOWN);
      if ((flags[i - 1] | flags[i] | flags[i + 1]) != UNKNOWN || up[i] == i || down[i] == i) {
        found[count++] = (char) k;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** Sets a chunk's result to Δ²u. */
  void multiply(float[] u, int chunk, float[] result) {
    char[] cells = unknowns[chunk];
    inside(u, up, down, cells, place(chunk), result);
    for (char k : outer[chunk]) {
      int i = place(chunk) + cells[k];
      result[k] =
          bend(u, left(i)) + bend(u, right(i)) + bend(u, up[i]) + bend(u, down[i]) - 4 * bend(u, i);
    }
  }

  /** The 13-point stencil, on differences so that a constant gives exactly 0. */
  private static void inside(
      float[] u, int[] up, int[] down, char[] cells, int from, float[] result) {
    for (int k = 0; k != cells.length; k++) {
      int i = from + cells[k];
      int a = up[i];
      int b = down[i];
      float far = (u[i - 2] + u[i + 2]) + (u[up[a]] + u[down[b]]);
      float diagonal = (u[a - 1] + u[a + 1]) + (u[b - 1] + u[b + 1]);
      float near = (u[i - 1] + u[i + 1]) + (u[a] + u[b]);
      float centre = 4 * u[i];
      result[k] = (far - centre) + 2 * (diagonal - centre) - 8 * (near - centre);
    }
  }

  /** Returns Σ (Δu)² over the terms of a chunk that touch unknown cells. */
  float energy(float[] u, int chunk, int length) {
    float sum = 0;
    for (int i = place(chunk), end = i + length; i != end; i++) {
      int near = flags[left(i)] | flags[i] | flags[right(i)] | flags[up[i]] | flags[down[i]];
      int counts = near / UNKNOWN;
      float bending = bend(u, i);
      sum += counts * bending * bending;
    }
    return sum;
  }

  private float bend(float[] u, int i) {
    return (u[left(i)] + u[right(i)]) + (u[up[i]] + u[down[i]]) - 4 * u[i];
  }

  private int left(int place) {
    return place - 1 + (flags[place] & LEFT);
  }

  private int right(int place) {
    return place + 1 - (flags[place] & RIGHT) / RIGHT;
  }
}
