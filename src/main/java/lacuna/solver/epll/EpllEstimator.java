package lacuna.solver.epll;

import java.util.Arrays;
import java.util.stream.IntStream;
import lacuna.core.ArrayShape;
import lacuna.solver.adaptive.BlockEstimator;
import lacuna.solver.adaptive.BlockWindow;
import lacuna.solver.adaptive.PredictionAccumulator;

/**
 * Moves an estimate towards the patches that the image is known to contain. Each patch that touches
 * a target is shared among the components of a {@link PatchMixtureModel} by its likelihood, and the
 * summed energies of all patches are then minimised over the targets (expected patch log
 * likelihood; Zoran and Weiss 2011, doi:10.1109/ICCV.2011.6126278).
 */
public final class EpllEstimator extends BlockEstimator {
  private static final int LANES = 256;
  private static final int STRIDE = 2;
  private static final double TEMPERATURE = 1.5;

  /** A pilot is smoother than the truth, so distances are raised by its share of the patch. */
  private static final double INFLATION = 0.8;

  /** A component less likely than this, beside the likeliest, costs more than it helps. */
  private static final double LEAST_SHARE = 0.35;

  /**
   * A patch this far from every component, in squared Mahalanobis distance per element, is of
   * another image.
   */
  private static final double FOREIGN = 30;

  private final PatchMixtureModel mixture;
  private final ArrayShape shape;
  private final int phase;

  /** Creates a pass. Passes of different phase use different patches. */
  public EpllEstimator(PatchMixtureModel mixture, int phase) {
    super(mixture.shape.length);
    this.mixture = mixture;
    this.phase = phase;
    shape = new ArrayShape(mixture.shape);
    for (int axis = 0; axis < axes; axis++) {
      boolean flat = shape.size[axis] == 1;
      block[axis] = flat ? 1 : axes == 2 ? 48 : axis < 2 ? 72 / axes : 24 / axes;
      reach[axis] = flat ? 0 : axes == 2 ? 4 : 2;
      margin[axis] = reach[axis] + shape.size[axis] - 1;
    }
  }

  @Override
  protected BlockPredictor predictor(BlockWindow window) {
    return new Block(window);
  }

  private final class Block implements BlockPredictor {
    private final BlockWindow window;
    private final EpllNormalEquations equations;
    private final int[] solved;
    private final double[] feather;

    /** Each element's sample (channel × pixels + pixel), for the patch at pixel 0. */
    private final int[] elementSamples;

    private final float[] values;
    private final boolean[] missing;
    private final float[][] lanes = new float[mixture.length + 3][LANES];
    private final float[][] distances = new float[mixture.components.length][LANES];
    private final float[] work = new float[LANES];
    private final int[] anchors = new int[LANES];
    private final int[] elements = new int[mixture.length];
    private final int[] unknowns = new int[mixture.length];
    private final float[] deviation = new float[mixture.length];
    private final double[] shares = new double[mixture.components.length];

    Block(BlockWindow window) {
      this.window = window;
      ArrayShape box = window.box;
      equations = new EpllNormalEquations(box, shape, window.values.length);
      ArrayShape extent = ArrayShape.of(axes, a -> block[a] + 2 * reach[a]);
      int corner = box.index(a -> margin[a] - reach[a]);
      solved = Arrays.stream(extent.offsetsIn(box)).map(offset -> corner + offset).toArray();
      feather = new double[box.count];
      double[] weights =
          extent.product(
              (a, k) ->
                  Math.pow(Math.min(2 * reach[a] + 1, Math.min(k + 1, extent.size[a] - k)), 3));
      for (int i = 0; i < solved.length; i++) {
        feather[solved[i]] = weights[i];
      }
      int[] offsets = shape.offsetsIn(box);
      elementSamples =
          ArrayShape.vector(
              mixture.length, i -> i / shape.count * box.count + offsets[i % shape.count]);
      values = new float[window.values.length * box.count];
      missing = new boolean[values.length];
    }

    @Override
    public void predict(PredictionAccumulator predictions) {
      declareUnknowns();
      int count = 0;
      for (int anchor : patches()) {
        if (touchesUnknown(anchor)) {
          anchors[count++] = anchor;
        }
        if (count == LANES) {
          addPatches(count);
          count = 0;
        }
      }
      addPatches(count);
      float[] change = equations.solve();
      for (int k = 0; k < change.length; k++) {
        int channel = equations.sample(k) / window.box.count;
        int pixel = equations.sample(k) % window.box.count;
        double value = window.values[channel][pixel] + change[k] * mixture.span / window.span;
        if (Double.isFinite(value)) {
          predictions.add(channel, pixel, feather[pixel], value, 0);
        }
      }
    }

    private void declareUnknowns() {
      float gain = (float) (window.span / mixture.span);
      float shift = (float) ((window.offset - mixture.offset) / mixture.span);
      equations.clear();
      for (int c = 0, pixels = window.box.count; c < window.values.length; c++) {
        for (int i = 0; i < pixels; i++) {
          values[c * pixels + i] = shift + gain * window.values[c][i];
          missing[c * pixels + i] = window.state[c][i] == BlockWindow.MISSING;
        }
        for (int pixel : solved) {
          if (window.target[pixel] >= 0 && missing[c * pixels + pixel]) {
            equations.declare(c * pixels + pixel);
          }
        }
      }
      equations.begin();
    }

    /** Returns the first pixels of the patches on this pass's grid, and of those at the borders. */
    private int[] patches() {
      int[] found = {0};
      for (int axis = 0; axis < axes; axis++) {
        int origin = window.origin[axis];
        int last = window.extent(axis) - shape.size[axis];
        int[] steps =
            IntStream.rangeClosed(
                    Math.max(0, origin),
                    Math.min(last, origin + window.box.size[axis] - shape.size[axis]))
                .filter(at -> (at + phase) % STRIDE == 0 || at == 0 || at == last)
                .toArray();
        int[] before = found;
        int step = window.box.stride[axis];
        found =
            ArrayShape.vector(
                before.length * steps.length,
                i -> before[i % before.length] + (steps[i / before.length] - origin) * step);
      }
      return found;
    }

    private boolean touchesUnknown(int anchor) {
      for (int sample : elementSamples) {
        if (equations.unknownAt(anchor + sample) >= 0) {
          return true;
        }
      }
      return false;
    }

    private void addPatches(int count) {
      for (int i = 0; i < elementSamples.length; i++) {
        for (int k = 0; k < count; k++) {
          lanes[i][k] = values[anchors[k] + elementSamples[i]];
        }
      }
      for (int m = 0; count > 0 && m < distances.length; m++) {
        mixture.components[m].distances(
            lanes, Math.min(LANES, (count + 31) & -32), work, distances[m]);
      }
      for (int k = 0; k < count; k++) {
        addPatch(k);
      }
    }

    private void addPatch(int lane) {
      if (isForeign(lane)) {
        return;
      }
      int anchor = anchors[lane];
      int n = 0;
      double estimatedShare = 0;
      for (int i = 0; i < elementSamples.length; i++) {
        estimatedShare += missing[anchor + elementSamples[i]] ? 1.0 / elementSamples.length : 0;
        unknowns[n] = equations.unknownAt(anchor + elementSamples[i]);
        if (unknowns[n] >= 0) {
          elements[n++] = i;
        }
      }
      double raise = 1 / Math.max(0.2, 1 - INFLATION * estimatedShare);
      double total = share(lane, raise);
      for (int m = 0; m < shares.length; m++) {
        if (shares[m] > 0) {
          PatchMixtureModel.Component component = mixture.components[m];
          for (int i = 0; i < deviation.length; i++) {
            deviation[i] = values[anchor + elementSamples[i]] - component.mean[i];
          }
          double tightness = mixture.tightness(raise * distances[m][lane]);
          double weight = (1.05 - estimatedShare) * tightness * shares[m] / total;
          equations.add((float) weight, component.precision, deviation, elements, unknowns, n);
        }
      }
    }

    /** Returns whether the model has nothing like a patch, which then keeps the pilot's values. */
    private boolean isForeign(int lane) {
      for (float[] component : distances) {
        if (component[lane] < FOREIGN * mixture.length) {
          return false;
        }
      }
      return true;
    }

    /** Sets each component's tempered likelihood for a patch, and returns their sum. */
    private double share(int lane, double raise) {
      double best = Double.NEGATIVE_INFINITY;
      for (int m = 0; m < shares.length; m++) {
        shares[m] = mixture.logLikelihood(m, raise * distances[m][lane]) / TEMPERATURE;
        best = Math.max(best, shares[m]);
      }
      double total = 0;
      for (int m = 0; m < shares.length; m++) {
        shares[m] = shares[m] > best + Math.log(LEAST_SHARE) ? Math.exp(shares[m] - best) : 0;
        total += shares[m];
      }
      return total;
    }
  }
}
