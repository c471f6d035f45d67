package lacuna.solver.adaptive;

import lacuna.solver.Outcome;
import lacuna.solver.Run;
import lacuna.solver.Solver;
import lacuna.solver.Volume;

/** Runs a solver over a volume, piece by piece. */
public interface Driver {
  Outcome solve(Volume volume, Solver solver, Run run);
}
