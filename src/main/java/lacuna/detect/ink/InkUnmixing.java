package lacuna.detect.ink;

import java.util.Arrays;
import lacuna.core.Cholesky;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.detect.PlaneOperations;

/**
 * The amount of one ink over a slide. It is the linear estimate, from the three optical densities,
 * that the variation of the clear tissue disturbs least: Fisher's discriminant of ink and tissue.
 */
final class InkUnmixing {
  /** Less ink than this, as a share of the mean in the stroke, is not seen. */
  private static final double FAINTEST = 0.06;

  /** The optical density that the mean amount of ink adds to red, green and blue. */
  final double[] absorbance = new double[3];

  /** The amount at each pixel: 1 on average in the stroke, and 0 where there is none. */
  final float[][] amount;

  /** The stroke with its soft edge. */
  final RunLengthMask inked;

  /** The pixels, however far from the stroke, that seem to have over half of its amount. */
  final RunLengthMask thick;

  private final float[][][] density;
  private final RunLengthMask stroke;

  /**
   * Unmixes a stroke.
   *
   * @param clear the pixels that are surely free of ink
   * @param reach how far the soft edge may lie from the stroke
   */
  InkUnmixing(float[][][] density, RunLengthMask stroke, RunLengthMask clear, int reach) {
    this.density = density.clone();
    this.stroke = stroke;
    RunLengthMask near = StencilShape.disc(reach).dilate(stroke);
    RunLengthMask beside = StencilShape.disc(2 * reach).dilate(near).intersect(clear);
    double[] tissue = new double[3];
    Arrays.setAll(
        tissue,
        c -> beside.isEmpty() ? 0 : PlaneOperations.mean(beside, (x, y) -> density[c][y][x]));
    Arrays.setAll(
        absorbance,
        c -> Math.max(0, PlaneOperations.mean(stroke, (x, y) -> density[c][y][x]) - tissue[c]));
    double[][] covariance = new double[3][3];
    for (int k = 0; k < 9; k++) {
      int i = k / 3;
      int j = k % 3;
      double moment =
          PlaneOperations.mean(
              beside, (x, y) -> (density[i][y][x] - tissue[i]) * (density[j][y][x] - tissue[j]));
      // The ridge allows for an ink whose colour changes with its thickness.
      covariance[i][j] = (beside.isEmpty() ? 0 : moment) + (i == j ? 0.005 : 0);
    }
    double[] weights = Cholesky.solve(covariance, absorbance);
    double unit = Cholesky.dot(weights, absorbance, 3);
    int width = stroke.size(0);
    int height = stroke.size(1);
    float[][] raw =
        PlaneOperations.tabulate(
            width,
            height,
            (x, y) -> {
              double sum = 0;
              for (int c = 0; c < 3; c++) {
                sum += weights[c] * (density[c][y][x] - tissue[c]);
              }
              return sum / unit;
            });
    thick = PlaneOperations.mask(width, height, (x, y) -> raw[y][x] > 0.55);
    RunLengthMask seen =
        PlaneOperations.mask(width, height, (x, y) -> raw[y][x] > FAINTEST).intersect(near);
    inked = StencilShape.disc(2).dilate(PlaneOperations.seeded(seen.union(stroke), stroke));
    amount =
        PlaneOperations.tabulate(
            width, height, (x, y) -> raw[y][x] > 0 && inked.contains(y, x) ? raw[y][x] : 0);
  }

  /** Returns the pixels to fill: all if most of the stroke lets less than a share through. */
  RunLengthMask opaque(double share) {
    RunLengthMask dark =
        PlaneOperations.mask(
                stroke.size(0),
                stroke.size(1),
                (x, y) ->
                    Math.max(density[0][y][x], Math.max(density[1][y][x], density[2][y][x]))
                        > -Math.log(share))
            .intersect(stroke);
    return 2 * dark.pixels() > stroke.pixels() ? inked : StencilShape.disc(3).dilate(dark);
  }
}
