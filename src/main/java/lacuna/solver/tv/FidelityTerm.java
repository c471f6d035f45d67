package lacuna.solver.tv;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import lacuna.core.RefusedInputException;
import lacuna.core.WorkerBuffers;
import lacuna.solver.HoleProblem;
import lacuna.solver.grid.VectorKernels;

/**
 * The term ½ Σ λ(x) (f − u)² that keeps the result u near the data f in denoising (Getreuer, eq.
 * 10). λ is 0 in the holes. Its fields have one array for each chunk of cells.
 */
final class FidelityTerm {
  /** The observed image f of each channel. */
  final float[][][] observed;

  /** Each channel's λ, divided by {@link #scale}. */
  final float[][][] weights;

  private double scale = 1;

  FidelityTerm(HoleProblem piece, double lambda) {
    observed = new float[piece.channels()][][];
    weights = new float[piece.channels()][][];
    float[][] image = piece.weights();
    for (int c = 0; c < piece.channels(); c++) {
      observed[c] = piece.lattice().chunked();
      weights[c] = piece.lattice().chunked();
      boolean[] unknown = piece.unknown(c);
      for (int i = 0; i < unknown.length; i++) {
        float weight = unknown[i] ? 0 : image == null ? (float) lambda : image[c][i];
        if (!(weight >= 0)) {
          throw new RefusedInputException(
              "The lambda image holds " + weight + ". Its values must be numbers from 0 up.");
        }
        observed[c][i / CHUNK][i % CHUNK] = piece.values()[c][i];
        // Beyond this, a pixel is pinned to within a float's precision anyway.
        weights[c][i / CHUNK][i % CHUNK] = Math.min(weight, 1e9f);
      }
    }
  }

  /** Returns the term's value over one chunk of a channel, whose values are in a buffer. */
  double energy(int channel, int chunk, float[] u, WorkerBuffers worker) {
    float[] f = observed[channel][chunk];
    float[] misfit = worker.zeros(4);
    float[] weighted = worker.zeros(5);
    VectorKernels.addDifference(misfit, 1, u, f, f.length);
    VectorKernels.addProduct(weighted, 1, misfit, weights[channel][chunk], f.length);
    return 0.5 * scale * VectorKernels.dot(misfit, weighted, 0, f.length);
  }

  /** Makes the weights λ / γ, as eq. 18 has them. */
  void divideBy(double gamma) {
    float factor = (float) (scale / gamma);
    for (float[][] channel : weights) {
      for (float[] chunk : channel) {
        for (int i = 0; i < chunk.length; i++) {
          chunk[i] *= factor;
        }
      }
    }
    scale = gamma;
  }
}
