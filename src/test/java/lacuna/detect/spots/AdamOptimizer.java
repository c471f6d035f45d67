package lacuna.detect.spots;

import java.util.Arrays;
import java.util.List;

/** Lowers a perceptron's cross-entropy by backpropagation and Adam (Kingma and Ba 2015). */
final class AdamOptimizer {
  /** Some features, and 1 if they are a defect's or 0 if not. */
  record Example(float[] features, float label) {}

  private static final int BATCH = 128;

  /** The rate rises over so many steps, and then falls evenly to 0. */
  private static final double WARM_UP = 400;

  private static final double LEARNING_RATE = 2e-3;
  private static final float WEIGHT_DECAY = 0.03f;

  private final Perceptron network;
  private final SimulatedRandom random;
  private final int allSteps;
  private int stepsTaken;

  /** The running means of each weight's gradient, and of its square. */
  private final float[][][] mean;

  private final float[][][] power;

  /** By sample and layer, the outputs. By layer and sample, the loss's derivatives by them. */
  private final float[][][] outputs = new float[BATCH][][];

  private final float[][][] errors;

  /** Starts a network with the random weights of He et al. (2015). */
  AdamOptimizer(Perceptron network, SimulatedRandom random, int allSteps) {
    this.network = network;
    this.random = random;
    this.allSteps = allSteps;
    mean = network.blank().weights;
    power = network.blank().weights;
    errors = new float[mean.length][BATCH][];
    for (int layer = 0; layer < mean.length; layer++) {
      float[][] weights = network.weights[layer];
      for (int i = 0; i < weights.length - 1; i++) {
        for (int j = 0; j < weights[i].length; j++) {
          weights[i][j] = (float) (random.normal() * Math.sqrt(2.0 / weights.length));
        }
      }
      for (int n = 0; n < BATCH; n++) {
        errors[layer][n] = new float[weights[0].length];
        outputs[n] = network.newOutputs();
      }
    }
  }

  /** Takes some steps, each on a random batch of examples. */
  void learn(List<Example> examples, int steps) {
    float[][] features = new float[BATCH][];
    float[] labels = new float[BATCH];
    for (int end = stepsTaken + steps; stepsTaken < end; stepsTaken++) {
      for (int n = 0; n < BATCH; n++) {
        Example example = examples.get(random.below(examples.size()));
        features[n] = example.features();
        labels[n] = example.label();
      }
      double schedule = Math.min((stepsTaken + 1) / WARM_UP, 1 - stepsTaken / (double) allSteps);
      step(features, labels, (float) (LEARNING_RATE * schedule));
    }
  }

  private void step(float[][] features, float[] labels, float rate) {
    int last = mean.length - 1;
    for (int n = 0; n < BATCH; n++) {
      float logit = network.evaluate(features[n], outputs[n]);
      float error = (float) (1 / (1 + Math.exp(-logit))) - labels[n];
      errors[last][n][0] = Math.abs(error) < 1e-6f ? 0 : error;
    }
    float[] column = new float[BATCH];
    for (int layer = last; layer >= 0; layer--) {
      float[][] weights = network.weights[layer];
      if (layer > 0) {
        propagate(layer);
      }
      float[] gradient = new float[weights[0].length];
      for (int i = 0; i < weights.length; i++) {
        for (int n = 0; n < BATCH; n++) {
          column[n] =
              i == weights.length - 1 ? 1 : layer == 0 ? features[n][i] : outputs[n][layer - 1][i];
        }
        Arrays.fill(gradient, 1e-12f);
        Perceptron.addCombination(column, BATCH, errors[layer], gradient);
        update(weights[i], gradient, mean[layer][i], power[layer][i], rate);
      }
    }
  }

  /** Takes the errors back through a layer. */
  private void propagate(int layer) {
    float[][] weights = network.weights[layer];
    float[][] transposed = new float[weights[0].length][weights.length - 1];
    for (int i = 0; i < weights.length - 1; i++) {
      for (int j = 0; j < transposed.length; j++) {
        transposed[j][i] = weights[i][j];
      }
    }
    for (int n = 0; n < BATCH; n++) {
      float[] before = errors[layer - 1][n];
      Arrays.fill(before, 0);
      Perceptron.addCombination(errors[layer][n], transposed.length, transposed, before);
      for (int i = 0; i < before.length; i++) {
        before[i] *= Math.signum(outputs[n][layer - 1][i]);
      }
    }
  }

  private static void update(
      float[] weights, float[] gradient, float[] mean, float[] power, float rate) {
    for (int j = 0; j < weights.length; j++) {
      mean[j] = 0.9f * mean[j] + 0.1f * gradient[j];
    }
    for (int j = 0; j < weights.length; j++) {
      power[j] = 0.995f * power[j] + 0.005f * gradient[j] * gradient[j] + 1e-14f;
    }
    for (int j = 0; j < weights.length; j++) {
      weights[j] -= rate * (mean[j] / (float) Math.sqrt(power[j]) + WEIGHT_DECAY * weights[j]);
    }
  }
}
