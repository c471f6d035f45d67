package lacuna.stripes;

import java.util.Arrays;

/**
 * The discrete cosine transform from row to row of a plane, by the recursion of Lee (1984). The
 * basis functions have a mean square of 1, so coefficient 0 is the mean, and a smooth function has
 * the same coefficients however finely it is sampled.
 */
final class CosineTransform {
  /** The recursion halves the size until it is odd. Up to this, the rest costs little. */
  private static final int LARGEST_ODD_FACTOR = 15;

  private final int size;

  /** For each depth of the recursion, the factors 1 / (2 cos). */
  private final double[][] secants;

  /** The transform of the odd size that is left. */
  private final double[][] cosines;

  CosineTransform(int size) {
    this.size = size;
    secants = new double[Integer.numberOfTrailingZeros(size)][];
    for (int depth = 0; depth < secants.length; depth++) {
      int n = size >> depth;
      secants[depth] = new double[n / 2];
      Arrays.setAll(secants[depth], i -> 0.5 / StrictMath.cos(Math.PI * (i + 0.5) / n));
    }
    int odd = size >> secants.length;
    cosines = new double[odd][odd];
    for (int k = 0; k < odd; k++) {
      int mode = k;
      Arrays.setAll(cosines[k], i -> StrictMath.cos(Math.PI * mode * (i + 0.5) / odd));
    }
  }

  /** Returns the smallest size, from some size on, that is transformed quickly. */
  static int fastSize(int least) {
    int n = least;
    while (n >> Integer.numberOfTrailingZeros(n) > LARGEST_ODD_FACTOR) {
      n++;
    }
    return n;
  }

  /** Returns the coefficients of some rows, which it overwrites. */
  float[][] forward(float[][] rows) {
    float[][] modes = analyse(rows, 0);
    for (int k = 0; k < size; k++) {
      FloatRows.scale(modes[k], (k == 0 ? 1 : Math.sqrt(2)) / size);
    }
    return modes;
  }

  /** Returns the rows that have some first coefficients, and 0 for the others. */
  float[][] inverse(float[][] modes) {
    float[][] rows = new float[size][modes[0].length];
    for (int k = 0; k < modes.length; k++) {
      FloatRows.add(rows[k], k == 0 ? 1 : Math.sqrt(2), modes[k]);
    }
    return synthesise(rows, 0);
  }

  /** Returns the coefficients within each row. */
  float[][] forwardAcross(float[][] rows) {
    return FloatRows.transpose(forward(FloatRows.transpose(rows)));
  }

  /** Undoes {@link #forwardAcross}. */
  float[][] inverseAcross(float[][] modes) {
    return FloatRows.transpose(inverse(FloatRows.transpose(modes)));
  }

  private float[][] analyse(float[][] rows, int depth) {
    if (depth == secants.length) {
      return multiply(rows, false);
    }
    int half = rows.length / 2;
    float[][] sums = new float[half][];
    float[][] differences = new float[half][];
    for (int i = 0; i < half; i++) {
      sums[i] = rows[i];
      differences[i] = rows[2 * half - 1 - i];
      butterfly(sums[i], differences[i], 1, (float) secants[depth][i]);
    }
    float[][] even = analyse(sums, depth + 1);
    float[][] odd = analyse(differences, depth + 1);
    for (int i = 0; i < half; i++) {
      if (i + 1 < half) {
        FloatRows.add(odd[i], 1, odd[i + 1]);
      }
      rows[2 * i] = even[i];
      rows[2 * i + 1] = odd[i];
    }
    return rows;
  }

  /** The transpose of {@link #analyse}. */
  private float[][] synthesise(float[][] modes, int depth) {
    if (depth == secants.length) {
      return multiply(modes, true);
    }
    int half = modes.length / 2;
    float[][] even = new float[half][];
    float[][] odd = new float[half][];
    for (int i = half - 1; i >= 0; i--) {
      even[i] = modes[2 * i];
      odd[i] = modes[2 * i + 1];
      if (i > 0) {
        FloatRows.add(odd[i], 1, modes[2 * i - 1]);
      }
    }
    float[][] sums = synthesise(even, depth + 1);
    float[][] differences = synthesise(odd, depth + 1);
    for (int i = 0; i < half; i++) {
      butterfly(sums[i], differences[i], (float) secants[depth][i], 1);
      modes[i] = sums[i];
      modes[2 * half - 1 - i] = differences[i];
    }
    return modes;
  }

  private static void butterfly(float[] upper, float[] lower, float before, float after) {
    RowKernel.BUTTERFLY.run(upper, lower, lower, before, after);
  }

  private float[][] multiply(float[][] rows, boolean transposed) {
    if (rows.length == 1) {
      return rows;
    }
    float[][] result = new float[rows.length][rows[0].length];
    for (int k = 0; k < rows.length; k++) {
      for (int i = 0; i < rows.length; i++) {
        FloatRows.add(result[k], transposed ? cosines[i][k] : cosines[k][i], rows[i]);
      }
    }
    return result;
  }
}
