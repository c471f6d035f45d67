package lacuna.solver.candidate;

import java.util.function.Function;
import lacuna.core.RunContext;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverSettings;

/**
 * The fill of a variational method at its defaults, on the image's own scale as far as its values
 * are ordinary.
 */
final class SolverCandidate implements CandidateEstimator {
  private final Function<SolverSettings, InpaintingSolver> solver;

  SolverCandidate(Function<SolverSettings, InpaintingSolver> solver) {
    this.solver = solver;
  }

  @Override
  public double[][] estimate(CandidateEstimates others, RunContext run) {
    return others.solve(
        others.gaps().on(others.gaps().stabilizer.withoutRoot()),
        solver.apply(SolverSettings.defaults()),
        run);
  }
}
