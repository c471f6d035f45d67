package lacuna.solver.candidate;

import lacuna.core.RunContext;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverOutcome;

/** Runs a solver over a volume, piece by piece. */
public interface VolumeSolver {
  SolverOutcome solve(MaskedVolume volume, InpaintingSolver solver, RunContext run);
}
