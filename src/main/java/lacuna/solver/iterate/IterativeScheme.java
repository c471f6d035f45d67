package lacuna.solver.iterate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import lacuna.core.RunContext;
import lacuna.solver.SolverOutcome;

/** An iteration that improves a {@link VariationalProblem} in place. */
public interface IterativeScheme {
  /**
   * Takes a step.
   *
   * @param iteration the step's number, from 1
   * @param last whether no more steps are allowed, so that the error must be measured
   * @return what the stopping rule compares with the tolerance, or infinity if it was not measured
   */
  double step(int iteration, boolean last);

  /**
   * Returns the {@linkplain lacuna.solver.InpaintingSolver#measure measure} of the current iterate.
   */
  double measure();

  /** Iterates a piece's problems side by side. Each stops when it meets the tolerance. */
  static SolverOutcome iterate(
      List<VariationalProblem> problems,
      Function<VariationalProblem, IterativeScheme> start,
      int limit,
      double tolerance,
      RunContext run) {
    run.pool().checkpoint();
    List<IterativeScheme> schemes = problems.stream().map(start).collect(Collectors.toList());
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
        run.trace(iteration, schemes.stream().mapToDouble(IterativeScheme::measure).sum(), values);
      }
      if (!(worst > tolerance) || iteration == limit) {
        return new SolverOutcome(iteration, worst <= tolerance);
      }
      if (Double.isFinite(worst)) {
        run.progress(iteration, limit, worst, tolerance);
      }
    }
  }
}
