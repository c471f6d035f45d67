package lacuna.solver.candidate;

import java.util.function.Function;
import lacuna.core.RunContext;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverSettings;
import lacuna.solver.adaptive.MissingPixels;

/** The fill of a variational method at its defaults. */
final class SolverCandidate implements CandidateEstimator {
  private final Function<SolverSettings, InpaintingSolver> solver;
  private final boolean stabilized;

  private SolverCandidate(Function<SolverSettings, InpaintingSolver> solver, boolean stabilized) {
    this.solver = solver;
    this.stabilized = stabilized;
  }

  /** Works on the image's own scale, as far as its values are ordinary. */
  static SolverCandidate linear(Function<SolverSettings, InpaintingSolver> solver) {
    return new SolverCandidate(solver, false);
  }

  /** Works on the stabilised scale, as the estimators do whose pilot it is. */
  static SolverCandidate stabilized(Function<SolverSettings, InpaintingSolver> solver) {
    return new SolverCandidate(solver, true);
  }

  @Override
  public double[][] estimate(CandidateEstimates others, RunContext run) {
    MissingPixels gaps = others.gaps();
    return others.solve(
        stabilized ? gaps : gaps.on(gaps.stabilizer.withoutRoot()),
        solver.apply(SolverSettings.defaults()),
        run);
  }
}
