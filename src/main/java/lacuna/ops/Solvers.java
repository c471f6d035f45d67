package lacuna.ops;

import lacuna.solver.Settings;
import lacuna.solver.Solver;
import lacuna.solver.biharmonic.Biharmonic;
import lacuna.solver.harmonic.Harmonic;
import lacuna.solver.tv.SplitBregman;

/** The solver of each method that works piece by piece. */
final class Solvers {
  private Solvers() {}

  static Solver of(Method method, Settings settings) {
    switch (method) {
      case TV:
        return new SplitBregman(settings);
      case HARMONIC:
        return new Harmonic(settings);
      case BIHARMONIC:
        return new Biharmonic(settings);
      default:
        throw new BadInputException(method.key() + " is not available in this build.");
    }
  }
}
