package lacuna.solver.tv;

import static lacuna.solver.grid.ChunkSteps.TINY;

import lacuna.solver.grid.ChunkProgram.Step;
import lacuna.solver.grid.StepWarmUp;

/**
 * The inner loops of {@link ThinHoleBregmanIteration}. Their integer arguments are the numbers of
 * the arrays, or registers, of a {@link lacuna.solver.grid.ChunkProgram} that they read and write.
 */
final class ThinHoleBregmanSteps {
  private ThinHoleBregmanSteps() {}

  /** See {@link StepWarmUp}. Only register 5 becomes other than 0. */
  static void warmUp() {
    StepWarmUp.run(
        flux(0, 1, 5, 2, 3, 4),
        relax(0, new int[] {1, 2, 3, 4}, 5, 1),
        advance(0, 5, 1, 2, 3, 4, 1),
        reflect(4, 5),
        total(0, 1, 5, 2, 3, new DualityGap[1]));
  }

  /** The over-relaxed Bregman update of one component of z. It adds z² to the squared norms. */
  static Step advance(
      int component, int factor, int penalty, int neighbour, int own, int norms, float relaxation) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        if (n == 0) {
          return;
        }
        float[] z = registers[component];
        float[] t = registers[factor];
        float[] gamma = registers[penalty];
        float[] next = registers[neighbour];
        float[] u = registers[own];
        float[] norm = registers[norms];
        float half = relaxation / 2;
        for (int i = 0; i < n; i++) {
          float value =
              ((1 - half) - half * t[i]) * z[i] + relaxation * gamma[i] * (next[i] - u[i]);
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
        if (n == 0) {
          return;
        }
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

  /** Finds what flows from a cell to its next neighbour in eq. 18: γ (u − next) + t z. */
  static Step flux(int target, int component, int factor, int penalty, int neighbour, int own) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        if (n == 0) {
          return;
        }
        float[] flux = registers[target];
        float[] z = registers[component];
        float[] t = registers[factor];
        float[] gamma = registers[penalty];
        float[] next = registers[neighbour];
        float[] u = registers[own];
        for (int i = 0; i < n; i++) {
          flux[i] = gamma[i] * (u[i] - next[i]) + t[i] * z[i];
        }
      }
    };
  }

  /**
   * Moves u by a multiple of the residual over the diagonal. The residual is the fluxes from the
   * left and from above, less those to the right and down. Its square over the diagonal replaces
   * the first of them.
   */
  static Step relax(int own, int[] fluxes, int inverses, float multiple) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        if (n == 0) {
          return;
        }
        float[] u = registers[own];
        float[] left = registers[fluxes[0]];
        float[] above = registers[fluxes[1]];
        float[] right = registers[fluxes[2]];
        float[] below = registers[fluxes[3]];
        float[] inverse = registers[inverses];
        for (int i = 0; i < n; i++) {
          float residual = (left[i] - right[i]) + (above[i] - below[i]);
          float change = inverse[i] * residual;
          u[i] += multiple * change;
          left[i] = change * residual;
        }
      }
    };
  }

  /** Sums each chunk's terms, from |γ ∇u|² and z·γ ∇u. It replaces the squared norms by |∇u|. */
  static Step total(
      int penaltyX, int penaltyY, int factor, int norms, int products, DualityGap[] parts) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        if (n == 0) {
          return;
        }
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
          float scale = 1 / (gamma + TINY);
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
