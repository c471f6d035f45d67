package lacuna.solver.curvature;

import static lacuna.solver.iterate.ReferenceArrays.LIFT;

import java.util.Arrays;
import lacuna.solver.iterate.ReferenceArrays;

/** A plain transcription of one semi-implicit step of Iwanski's eqs. 2 and 4. */
public final class PlainCurvatureMotion {
  private static final double DT = 0.1;

  private PlainCurvatureMotion() {}

  /** Steps the channels {@code from} up to {@code to}, which share |∇u|. */
  public static void step(ReferenceArrays u, int from, int to) {
    double[] diffusivity = new double[u.points.size()];
    Arrays.setAll(
        diffusivity, i -> 1 / Math.sqrt(LIFT * LIFT + squares(u, from, to, u.points.get(i), 1)));
    for (int colour = 0; colour < 2; colour++) {
      for (int[] p : u.points) {
        if ((p[0] + p[1] + p[2]) % 2 == colour) {
          double oneSided = squares(u, from, to, p, 1) + squares(u, from, to, p, -1);
          double rate = DT * Math.sqrt(LIFT * LIFT + oneSided / 2);
          for (int c = from; c < to; c++) {
            relax(u, c, p, rate, diffusivity);
          }
        }
      }
    }
  }

  private static void relax(ReferenceArrays u, int c, int[] p, double rate, double[] diffusivity) {
    double numerator = u.at(c, p) + rate * u.lambdaAt(c, p) * ReferenceArrays.observed(c, p);
    double denominator = 1 + rate * u.lambdaAt(c, p);
    for (int axis = 0; axis < u.axes; axis++) {
      int[] behind = u.move(p, axis, -1);
      double scale = rate / (u.spacing[axis] * u.spacing[axis]);
      numerator += scale * diffusivity[u.index(p)] * u.at(c, u.move(p, axis, 1));
      numerator += scale * diffusivity[u.index(behind)] * u.at(c, behind);
      denominator += scale * (diffusivity[u.index(p)] + diffusivity[u.index(behind)]);
    }
    if (u.isFree(c, p)) {
      u.set(c, p, numerator / denominator);
    }
  }

  private static double squares(ReferenceArrays u, int from, int to, int[] p, int side) {
    double sum = 0;
    for (int c = from; c < to; c++) {
      for (int axis = 0; axis < u.axes; axis++) {
        sum += Math.pow((u.at(c, u.move(p, axis, side)) - u.at(c, p)) / u.spacing[axis], 2);
      }
    }
    return sum;
  }
}
