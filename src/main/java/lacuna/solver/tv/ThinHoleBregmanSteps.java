package lacuna.solver.tv;

import static lacuna.solver.grid.ChunkSteps.TINY;

import lacuna.solver.grid.ChunkProgram.Step;

/** The loops of {@link ThinHoleBregmanIteration}. Their arguments are registers. */
final class ThinHoleBregmanSteps {
  private static final float OVER_RELAXATION = 1.6f;

  private ThinHoleBregmanSteps() {}

  /** The Bregman update of one component of z. It adds z² to the squared norms. */
  static Step advance(int component, int factor, int penalty, int neighbour, int own, int norms) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        float[] z = registers[component];
        float[] t = registers[factor];
        float[] gamma = registers[penalty];
        float[] next = registers[neighbour];
        float[] u = registers[own];
        float[] norm = registers[norms];
        for (int i = 0; i < n; i++) {
          float keep = 1 - OVER_RELAXATION / 2 - OVER_RELAXATION / 2 * t[i];
          float value = keep * z[i] + OVER_RELAXATION * gamma[i] * (next[i] - u[i]);
          z[i] = value;
          norm[i] += value * value;
        }
      }
    };
  }

  /** Sets t = 1 − 2 / max(1, |z|), from |z|². */
  static Step reflect(int norms, int factor) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        float[] squared = registers[norms];
        float[] t = registers[factor];
        for (int i = 0; i < n; i++) {
          float norm = (float) Math.sqrt(squared[i]);
          // Twice max(1, norm), without the NaN rules that make Math.max slow.
          t[i] = 1 - 4 / (norm + 1 + Math.abs(norm - 1));
        }
      }
    };
  }

  /**
   * Moves u by a multiple of the way to (first + second) / diagonal, unless the diagonal's inverse
   * is 0. It replaces {@code first} by the squared residual over the diagonal.
   */
  static Step relax(int own, int first, int second, int inverses, float multiple) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        float[] u = registers[own];
        float[] some = registers[first];
        float[] rest = registers[second];
        float[] inverse = registers[inverses];
        for (int i = 0; i < n; i++) {
          float residual = (some[i] + rest[i]) - u[i] / (inverse[i] + TINY);
          float change = inverse[i] * residual;
          u[i] += multiple * change;
          some[i] = change * residual;
        }
      }
    };
  }

  /**
   * Sums each chunk's terms, from |g|² and z·g, where g is what {@link #advance} makes of z = 0. It
   * replaces the squared norms by |∇u|.
   */
  static Step total(
      int penaltyX, int penaltyY, int factor, int norms, int products, DualityGap[] parts) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        float[] x = registers[penaltyX];
        float[] y = registers[penaltyY];
        float[] t = registers[factor];
        float[] norm = registers[norms];
        float[] along = registers[products];
        int count = 0;
        float variation = 0;
        float squares = 0;
        float alignment = 0;
        for (int i = 0; i != n; i++) {
          // Each is 0 or the term's γ.
          int bits = Float.floatToRawIntBits(x[i]) | Float.floatToRawIntBits(y[i]);
          float gamma = Float.intBitsToFloat(bits);
          float scale = 1 / (OVER_RELAXATION * gamma + TINY);
          float magnitude = scale * (float) Math.sqrt(norm[i]);
          norm[i] = magnitude;
          count += -bits >>> 31;
          variation += magnitude;
          squares += gamma * magnitude * magnitude;
          alignment += (1 - t[i]) * along[i] * scale;
        }
        DualityGap gap = new DualityGap();
        gap.terms = count;
        gap.variation = variation;
        gap.squares = squares;
        gap.alignment = alignment / 2;
        parts[chunk] = gap;
      }
    };
  }
}
