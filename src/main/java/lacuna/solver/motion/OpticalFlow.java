package lacuna.solver.motion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.solver.grid.VectorKernels;

/**
 * Finds the flow v with which two frames agree: A(x + a v) = B(x + b v). With a = 0 that is the
 * usual flow from A. With a &lt; 0 &lt; b it is the motion through a frame that lies between them.
 *
 * <p>As in TV-L1 flow (Zach, Pock and Bischof 2007, doi:10.1007/978-3-540-74936-3_22), a robust
 * data term and the flow's total variation are minimised by warping, coarse to fine. The data term
 * is summed over cells (Bruhn, Weickert and Schnörr 2005, doi:10.1023/B:VISI.0000045324.43199.43)
 * and over channels, and only where both frames are known, so the flow in a hole is interpolated.
 * Each channel's residual counts relative to its own variance, so noise makes the flow smoother.
 * Gain, offset and shading are removed from it.
 */
final class OpticalFlow {
  /** The weight of a squared difference between neighbouring cells' displacements. */
  private static final float SMOOTHNESS = 100f;

  /** The difference in pixels beyond which that weight falls, as in Huber's total variation. */
  private static final float KNEE = 0.3f;

  /** The degrees of freedom of the residual's Student distribution. */
  private static final float TAILS = 8f;

  private static final int WARPS = 2;
  private static final int SWEEPS = 25;
  private static final float OVER_RELAXATION = 1.8f;

  private final FlowField field;

  /**
   * For each cell, the sums of gx², gx gy, gy², gx r and gy r, with the gradient g and residual r.
   */
  private final float[][] tensor;

  private OpticalFlow(FlowField field) {
    this.field = field;
    tensor = new float[5][field.flow[0].length];
  }

  /**
   * Improves a flow.
   *
   * @param levels how many levels of the pyramid to use; each doubles the error that can be mended
   */
  static FlowField refine(
      FlowField start, FrameView first, double a, FrameView second, double b, int levels) {
    List<FlowField> starts = new ArrayList<>(Collections.singleton(start));
    while (starts.size() < Math.min(levels, first.pyramid.size())) {
      starts.add(starts.get(starts.size() - 1).halve());
    }
    FlowField change = null;
    FlowField flow = start;
    for (int level = starts.size() - 1; level >= 0; level--) {
      // Only the change goes up the pyramid, so the start keeps its detail.
      flow = starts.get(level).times(1);
      if (change != null) {
        flow.add(1, change.enlarge(flow.width, flow.height));
      }
      for (int warp = 0; warp < (level == 0 ? WARPS : WARPS + 1); warp++) {
        MaskedPlane from = a == 0 ? first.pyramid.get(level) : first.along(flow, a, level);
        MaskedPlane to = second.along(flow, b, level);
        to.matchIntensity(from);
        OpticalFlow step = new OpticalFlow(flow);
        for (int c = 0; c < from.values.length; c++) {
          step.linearise(from, to, c, (float) (b - a));
        }
        step.solve((float) Math.abs(b - a));
      }
      change = flow.times(1).add(-1, starts.get(level));
    }
    return flow;
  }

  /**
   * Returns the mean squared difference that a flow leaves between two frames, where both are
   * known.
   */
  static double mismatch(FlowField flow, FrameView first, double a, FrameView second, double b) {
    MaskedPlane from = first.along(flow, a, 0);
    MaskedPlane to = second.along(flow, b, 0);
    to.matchIntensity(from);
    double sum = 0;
    for (int c = 0; c < from.values.length; c++) {
      float[] both = PyramidFilters.multiply(from.weights[c], to.weights[c]);
      if (VectorKernels.dot(both, both, 0, both.length) < 0.2 * both.length) {
        return Double.POSITIVE_INFINITY;
      }
      sum += variance(PyramidFilters.combine(1, to.values[c], -1, from.values[c]), both);
    }
    return sum;
  }

  /** Adds one channel's data term, for frames that the flow moves so many steps apart. */
  private void linearise(MaskedPlane from, MaskedPlane to, int c, float steps) {
    int width = from.width;
    float[] weights = PyramidFilters.multiply(from.weights[c], to.weights[c]);
    float[] residual = PyramidFilters.combine(1, to.values[c], -1, from.values[c]);
    VectorKernels.addScaled(
        residual,
        -1,
        PyramidFilters.localMean(residual, weights, width, from.height, 8),
        residual.length);
    float[] sum = PyramidFilters.combine(steps / 4, from.values[c], steps / 4, to.values[c]);
    float variance = variance(residual, weights);
    for (int y = 1; y < from.height - 1; y++) {
      for (int x = 1, i = y * width + 1, first = y / FlowField.CELL * field.columns;
          x < width - 1;
          x++, i++) {
        float r = residual[i];
        float weight = weights[i] / (variance + r * r / TAILS);
        float gx = sum[i + 1] - sum[i - 1];
        float gy = sum[i + width] - sum[i - width];
        int cell = first + x / FlowField.CELL;
        tensor[0][cell] += weight * gx * gx;
        tensor[1][cell] += weight * gx * gy;
        tensor[2][cell] += weight * gy * gy;
        tensor[3][cell] += weight * gx * r;
        tensor[4][cell] += weight * gy * r;
      }
    }
  }

  private static float variance(float[] residual, float[] weights) {
    double total = VectorKernels.dot(weights, weights, 0, weights.length);
    float[] weighted = PyramidFilters.multiply(residual, weights);
    return (float)
        (VectorKernels.dot(weighted, weighted, 0, weights.length) / Math.max(1, total) + 1e-12);
  }

  /**
   * Takes one Gauss–Newton step: first the best translation, and then sweeps of over-relaxation.
   */
  private void solve(float steps) {
    double[] sums = new double[5];
    for (int k = 0; k < 5; k++) {
      for (float value : tensor[k]) {
        sums[k] += value;
      }
    }
    double damping = 1e-3 * (sums[0] + sums[2]) + 1;
    double determinant = (sums[0] + damping) * (sums[2] + damping) - sums[1] * sums[1];
    float[][] change = new float[2][tensor[0].length];
    Arrays.fill(
        change[0], (float) ((sums[1] * sums[4] - (sums[2] + damping) * sums[3]) / determinant));
    Arrays.fill(
        change[1], (float) ((sums[1] * sums[3] - (sums[0] + damping) * sums[4]) / determinant));
    float[] right = diffusivity(1, steps);
    float[] down = diffusivity(field.columns, steps);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int row = 0; row < field.rows; row++) {
        relax(row, change, right, down);
      }
    }
    // The linearisation holds for about a pixel.
    float most = 1.5f / steps;
    for (int axis = 0; axis < 2; axis++) {
      for (int i = 0; i < change[axis].length; i++) {
        field.flow[axis][i] += Math.max(-most, Math.min(most, change[axis][i]));
      }
    }
  }

  /**
   * Returns the smoothness weight between each cell and the one a stride on, or 0 at the border.
   */
  private float[] diffusivity(int stride, float steps) {
    float[] weights = new float[tensor[0].length];
    for (int i = 0; i + stride < weights.length; i++) {
      if (stride > 1 || (i + 1) % field.columns > 0) {
        float du = steps * (field.flow[0][i + stride] - field.flow[0][i]);
        float dv = steps * (field.flow[1][i + stride] - field.flow[1][i]);
        weights[i] =
            SMOOTHNESS * steps * steps / (float) Math.sqrt(1 + (du * du + dv * dv) / (KNEE * KNEE));
      }
    }
    return weights;
  }

  private void relax(int row, float[][] change, float[] right, float[] down) {
    float[] u = field.flow[0];
    float[] v = field.flow[1];
    float[] du = change[0];
    float[] dv = change[1];
    int columns = field.columns;
    for (int i = row * columns, end = i + columns; i < end; i++) {
      int w = Math.max(0, i - 1);
      int e = Math.min(u.length - 1, i + 1);
      int n = row > 0 ? i - columns : i;
      int s = row < field.rows - 1 ? i + columns : i;
      float west = i > 0 ? right[w] : 0;
      float north = row > 0 ? down[n] : 0;
      float total = west + right[i] + north + down[i];
      float x =
          west * (u[w] + du[w])
              + right[i] * (u[e] + du[e])
              + north * (u[n] + du[n])
              + down[i] * (u[s] + du[s])
              - total * u[i]
              - tensor[3][i];
      float y =
          west * (v[w] + dv[w])
              + right[i] * (v[e] + dv[e])
              + north * (v[n] + dv[n])
              + down[i] * (v[s] + dv[s])
              - total * v[i]
              - tensor[4][i];
      float xx = tensor[0][i] + total;
      float yy = tensor[2][i] + total;
      float xy = tensor[1][i];
      float inverse = 1 / (xx * yy - xy * xy);
      if (inverse > 0 && inverse < Float.POSITIVE_INFINITY) {
        du[i] += OVER_RELAXATION * ((yy * x - xy * y) * inverse - du[i]);
        dv[i] += OVER_RELAXATION * ((xx * y - xy * x) * inverse - dv[i]);
      }
    }
  }
}
