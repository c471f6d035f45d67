package lacuna.solver.iterate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import lacuna.solver.Outcome;
import lacuna.solver.Run;

/** An iteration that improves a {@link Problem} in place. */
public interface Scheme {
  /**
   * Takes a step.
   *
   * @param iteration the step's number, from 1
   * @param last whether no more steps are allowed, so that the error must be measured
   * @return what the stopping rule compares with the tolerance, or infinity if it was not measured
   */
  double step(int iteration, boolean last);

  /** Returns the {@linkplain lacuna.solver.Solver#measure measure} of the current iterate. */
  double measure();

  /** Iterates a piece's problems side by side. Each stops when it meets the tolerance. */
  static Outcome iterate(
      List<Problem> problems,
      Function<Problem, Scheme> start,
      int limit,
      double tolerance,
      Run run) {
    run.team().checkpoint();
    List<Scheme> schemes = problems.stream().map(start).collect(Collectors.toList());
    float[][] values =
        problems.stream().flatMap(p -> Arrays.stream(p.values())).toArray(float[][]::new);
    double[] errors = new double[schemes.size()];
    Arrays.fill(errors, Double.POSITIVE_INFINITY);
    for (int iteration = 0; ; iteration++) {
      double worst = 0;
      for (int k = 0; k < errors.length; k++) {
        if (iteration > 0 && errors[k] > tolerance) {
          errors[k] = schemes.get(k).step(iteration, iteration == limit);
        }
        worst = Math.max(worst, errors[k]);
      }
      if (run.isTracing()) {
        run.trace(iteration, schemes.stream().mapToDouble(Scheme::measure).sum(), values);
      }
      if (!(worst > tolerance) || iteration == limit) {
        return new Outcome(iteration, worst <= tolerance);
      }
      if (Double.isFinite(worst)) {
        run.progress(iteration, limit, worst, tolerance);
      }
    }
  }
}
