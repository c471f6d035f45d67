package lacuna.detect.spots;

import java.nio.FloatBuffer;

/**
 * A multilayer perceptron with rectified linear units. Its one output is the logarithm of the odds
 * of a defect.
 */
final class Perceptron {
  /** By layer and input, the weights to each output. After a layer's inputs come its biases. */
  final float[][][] weights;

  private final int[] widths;

  /** Creates a network whose weights are 0, given how many values enter each layer, and then 1. */
  Perceptron(int... widths) {
    this.widths = widths.clone();
    weights = new float[widths.length - 1][][];
    for (int layer = 0; layer < weights.length; layer++) {
      weights[layer] = new float[widths[layer] + 1][widths[layer + 1]];
    }
  }

  /** Returns a network of the same shape whose weights are 0. */
  Perceptron blank() {
    return new Perceptron(widths);
  }

  void read(FloatBuffer numbers) {
    for (float[][] layer : weights) {
      for (float[] row : layer) {
        numbers.get(row);
      }
    }
  }

  /** Returns room for each layer's outputs, for one thread. */
  float[][] newOutputs() {
    float[][] outputs = new float[weights.length][];
    for (int layer = 0; layer < outputs.length; layer++) {
      outputs[layer] = new float[widths[layer + 1]];
    }
    return outputs;
  }

  /** Returns the output for some features, and leaves each layer's values in {@code outputs}. */
  float evaluate(float[] features, float[][] outputs) {
    float[] in = features;
    for (int layer = 0; layer < weights.length; layer++) {
      float[] out = outputs[layer];
      System.arraycopy(weights[layer][in.length], 0, out, 0, out.length);
      addCombination(in, in.length, weights[layer], out);
      for (int j = 0; j < out.length && layer < weights.length - 1; j++) {
        out[j] = out[j] > 0 ? out[j] : 0;
      }
      in = out;
    }
    return in[0];
  }

  /** Adds the first few rows, each times its factor, to a sum. Many factors are 0. */
  static void addCombination(float[] factors, int count, float[][] rows, float[] sum) {
    int waiting = -1;
    for (int i = 0; i < count; i++) {
      if (factors[i] != 0 && waiting < 0) {
        waiting = i;
      } else if (factors[i] != 0) {
        addTwo(factors[waiting], rows[waiting], factors[i], rows[i], sum);
        waiting = -1;
      }
    }
    if (waiting >= 0) {
      addTwo(factors[waiting], rows[waiting], 0, rows[waiting], sum);
    }
  }

  private static void addTwo(float p, float[] a, float q, float[] b, float[] sum) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += p * a[j] + q * b[j];
    }
  }
}
