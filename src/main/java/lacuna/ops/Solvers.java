package lacuna.ops;

import lacuna.solver.Settings;
import lacuna.solver.Solver;
import lacuna.solver.activeset.ActiveSet;
import lacuna.solver.biharmonic.Biharmonic;
import lacuna.solver.bscb.Bscb;
import lacuna.solver.chanshen.ChanShen;
import lacuna.solver.curvature.CurvatureFlow;
import lacuna.solver.doublecross.DoubleCross;
import lacuna.solver.harmonic.Harmonic;
import lacuna.solver.l1.L1;
import lacuna.solver.tv.SplitBregman;

/** The solver of each method that works piece by piece. */
final class Solvers {
  private Solvers() {}

  static Solver of(Method method, Settings settings) {
    switch (method) {
      case TV:
        return new SplitBregman(settings);
      case ACTIVE_SET:
        return new ActiveSet(settings);
      case L1:
        return new L1(settings);
      case CURVATURE:
        return new CurvatureFlow(settings);
      case CHAN_SHEN:
        return new ChanShen(settings);
      case DOUBLE_CROSS:
        return new DoubleCross(settings);
      case BSCB:
        return new Bscb(settings);
      case HARMONIC:
        return new Harmonic(settings);
      case BIHARMONIC:
        return new Biharmonic(settings);
      default:
        throw new IllegalArgumentException(method.key() + " does not work piece by piece.");
    }
  }
}
