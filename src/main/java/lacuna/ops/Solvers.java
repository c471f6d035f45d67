package lacuna.ops;

import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverSettings;
import lacuna.solver.activeset.ActiveSetSolver;
import lacuna.solver.biharmonic.BiharmonicSolver;
import lacuna.solver.bscb.BscbSolver;
import lacuna.solver.chanshen.ChanShenSolver;
import lacuna.solver.curvature.CurvatureFlowSolver;
import lacuna.solver.doublecross.DoubleCrossSolver;
import lacuna.solver.harmonic.HarmonicSolver;
import lacuna.solver.l1.AnisotropicTvSolver;
import lacuna.solver.tv.SplitBregmanSolver;

/** The solver of each method that works piece by piece. */
final class Solvers {
  private Solvers() {}

  static InpaintingSolver of(Method method, SolverSettings settings) {
    switch (method) {
      case TV:
        return new SplitBregmanSolver(settings);
      case ACTIVE_SET:
        return new ActiveSetSolver(settings);
      case L1:
        return new AnisotropicTvSolver(settings);
      case CURVATURE:
        return new CurvatureFlowSolver(settings);
      case CHAN_SHEN:
        return new ChanShenSolver(settings);
      case DOUBLE_CROSS:
        return new DoubleCrossSolver(settings);
      case BSCB:
        return new BscbSolver(settings);
      case HARMONIC:
        return new HarmonicSolver(settings);
      case BIHARMONIC:
        return new BiharmonicSolver(settings);
      default:
        throw new IllegalArgumentException(method.key() + " does not work piece by piece.");
    }
  }
}
