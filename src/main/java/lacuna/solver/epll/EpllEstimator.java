package lacuna.solver.epll;

import java.util.Arrays;
import java.util.stream.IntStream;
import lacuna.core.ArrayShape;
import lacuna.solver.adaptive.BlockEstimator;
import lacuna.solver.adaptive.BlockWindow;
import lacuna.solver.adaptive.PredictionAccumulator;

/**
 * Improves an estimate by making its patches look like those that the image is known to contain.
 * Each patch that covers a missing pixel is assigned to the likeliest component of a {@link
 * PatchMixtureModel}. The missing pixels are then chosen to maximise the summed log likelihood of
 * all those patches (expected patch log likelihood, EPLL: Zoran and Weiss 2011,
 * doi:10.1109/ICCV.2011.6126278).
 */
public final class EpllEstimator extends BlockEstimator {
  /** A pilot is smoother than the truth, so distances are raised by its share of the patch. */
  private static final float INFLATION = 0.8f;

  private final PatchMixtureModel mixture;
  private final ArrayShape shape;
  private final int phase;
  private final int stride;

  /**
   * Creates a pass. Passes of different phase use different patches.
   *
   * @param stride the step between the patches along each axis
   */
  public EpllEstimator(PatchMixtureModel mixture, int phase, int stride) {
    super(mixture.shape.length);
    this.mixture = mixture;
    this.phase = phase;
    this.stride = stride;
    shape = new ArrayShape(mixture.shape);
    for (int axis = 0; axis < axes; axis++) {
      boolean flat = shape.size[axis] == 1;
      block[axis] = flat ? 1 : axes == 2 ? 96 : axis < 2 ? 72 / axes : 24 / axes;
      reach[axis] = flat ? 0 : axes == 2 ? 3 : 2;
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

    /** The rows of the block and its overlap with the next ones. */
    private final int[] solvedRows;

    private final int solvedWidth;

    /** Each element's sample (channel × pixels + pixel), for the patch at pixel 0. */
    private final int[] elementSamples;

    private final float[] values;

    /** 1 for each missing sample, and 0 for the others. */
    private final byte[] missing;

    /** Whether a patch's row that starts at a pixel holds an unknown. */
    private final boolean[] rowTouches;

    private final int[] patchRows;
    private final PatchClassifier classifier = new PatchClassifier(mixture);
    private final int[] anchors = new int[PatchBatch.CAPACITY];

    /** The share of each of those patches that holds estimates, not data. */
    private final float[] estimated = new float[PatchBatch.CAPACITY];

    private final int[] elements = new int[mixture.length];
    private final int[] unknowns = new int[mixture.length];
    private final float[] deviation = new float[mixture.length];

    Block(BlockWindow window) {
      this.window = window;
      ArrayShape box = window.box;
      equations = new EpllNormalEquations(box, shape, window.values.length);
      ArrayShape extent = ArrayShape.of(axes, a -> block[a] + 2 * reach[a]);
      int corner = box.index(a -> margin[a] - reach[a]);
      solvedRows = extent.rowsIn(box);
      Arrays.setAll(solvedRows, row -> corner + solvedRows[row]);
      solvedWidth = extent.size[0];
      int[] offsets = shape.offsetsIn(box);
      elementSamples =
          ArrayShape.vector(
              mixture.length, i -> i / shape.count * box.count + offsets[i % shape.count]);
      values = new float[window.values.length * box.count];
      missing = new byte[values.length];
      rowTouches = new boolean[box.count];
      patchRows = shape.rowsIn(box);
    }

    @Override
    public void predict(PredictionAccumulator predictions) {
      declareUnknowns();
      int count = 0;
      for (int anchor : patches()) {
        if (touchesUnknown(anchor)) {
          anchors[count++] = anchor;
        }
        if (count == anchors.length) {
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
          predictions.add(channel, pixel, feather(pixel), value, 0);
        }
      }
    }

    private void declareUnknowns() {
      float gain = (float) (window.span / mixture.span);
      float shift = (float) ((window.offset - mixture.offset) / mixture.span);
      equations.clear();
      Arrays.fill(rowTouches, false);
      for (int c = 0, pixels = window.box.count; c < window.values.length; c++) {
        rescale(c, gain, shift);
        for (int row : solvedRows) {
          declareRow(c * pixels, row);
        }
      }
      equations.begin();
    }

    private void declareRow(int firstSample, int row) {
      for (int pixel = row; pixel < row + solvedWidth; pixel++) {
        if (window.target[pixel] >= 0 && missing[firstSample + pixel] > 0) {
          equations.declare(firstSample + pixel);
          for (int before = 0; before < shape.size[0]; before++) {
            rowTouches[pixel - before] = true;
          }
        }
      }
    }

    /** Returns a pixel's weight, which falls off where blocks overlap. */
    private double feather(int pixel) {
      double weight = 1;
      for (int a = 0; a < axes; a++) {
        int k = window.box.coordinate(pixel, a) - margin[a] + reach[a];
        weight *= Math.min(2 * reach[a] + 1, Math.min(k + 1, block[a] + 2 * reach[a] - k));
      }
      return weight * weight * weight;
    }

    private void rescale(int channel, float gain, float shift) {
      float[] source = window.values[channel];
      byte[] state = window.state[channel];
      for (int i = 0, first = channel * source.length; i < source.length; i++) {
        values[first + i] = shift + gain * source[i];
        missing[first + i] = (byte) (state[i] & BlockWindow.MISSING);
      }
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
                .filter(at -> (at + phase) % stride == 0 || at == 0 || at == last)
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
      for (int row : patchRows) {
        if (rowTouches[anchor + row]) {
          return true;
        }
      }
      return false;
    }

    private void addPatches(int count) {
      Arrays.fill(estimated, 0);
      for (int i = 0; i < elementSamples.length; i++) {
        gather(elementSamples[i], count, classifier.patches.rows[i]);
      }
      for (int k = 0; k < count; k++) {
        estimated[k] /= elementSamples.length;
        classifier.inflations[k] = 1 / Math.max(0.2f, 1 - INFLATION * estimated[k]);
      }
      classifier.classify(count);
      for (int k = 0; k < count; k++) {
        float weight = (1.05f - estimated[k]) * classifier.weight(k);
        if (weight > 0) {
          addPatch(anchors[k], classifier.component(k), weight);
        }
      }
    }

    private void gather(int sample, int count, float[] row) {
      for (int k = 0; k < count; k++) {
        row[k] = values[anchors[k] + sample];
        estimated[k] += missing[anchors[k] + sample];
      }
    }

    private void addPatch(int anchor, GaussianComponent component, float weight) {
      int n = 0;
      for (int i = 0; i < deviation.length; i++) {
        int sample = anchor + elementSamples[i];
        deviation[i] = values[sample] - component.mean[i];
        unknowns[n] = equations.unknownAt(sample);
        elements[n] = i;
        n += ~unknowns[n] >>> 31;
      }
      equations.add(weight, component.precision, deviation, elements, unknowns, n);
    }
  }
}
