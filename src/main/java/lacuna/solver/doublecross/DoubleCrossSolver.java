package lacuna.solver.doublecross;

import java.util.List;
import lacuna.core.StencilShape;
import lacuna.solver.HoleProblem;
import lacuna.solver.SolverSettings;
import lacuna.solver.chanshen.DigitalTvFilter;
import lacuna.solver.chanshen.DigitalTvFilterSolver;
import lacuna.solver.iterate.VariationalProblem;

/**
 * The double-cross filter of Zhai et al. (2014, eqs. 6 to 15,
 * doi:10.3969/j.issn.1001-0548.2014.03.020): Chan and Shen's weighted mean over the axial
 * neighbours (eq. 6) and over the diagonal ones (eq. 12), mixed √2 : 1 (eq. 14), by Gauss–Jacobi
 * iteration. It works plane by plane and channel by channel.
 */
public final class DoubleCrossSolver extends DigitalTvFilterSolver {
  private static final double AXIAL_SHARE = Math.sqrt(2) / (1 + Math.sqrt(2));

  public DoubleCrossSolver(SolverSettings settings) {
    super(settings);
  }

  @Override
  protected List<VariationalProblem> problems(HoleProblem piece, double lambda) {
    return VariationalProblem.separate(piece, lambda);
  }

  @Override
  protected DigitalTvFilter withCrosses(DigitalTvFilter filter, int dimensions) {
    return filter
        .withCross(AXIAL_SHARE, new int[] {1, 0}, new int[] {0, 1})
        .withCross(1 - AXIAL_SHARE, new int[] {1, 1}, new int[] {1, -1});
  }

  @Override
  public StencilShape stencil(int dimensions) {
    return StencilShape.diamond(dimensions, 2);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return denoises() ? 112 : 80;
  }

  @Override
  public boolean isPlanar() {
    return true;
  }
}
