package lacuna.solver.chanshen;

import java.util.List;
import lacuna.core.StencilShape;
import lacuna.solver.HoleProblem;
import lacuna.solver.SolverSettings;
import lacuna.solver.iterate.VariationalProblem;

/**
 * Solves −div(∇u/|∇u|) + λ (u − f) = 0 by Chan and Shen's filter, as Zhai et al. give it (2014,
 * eqs. 4 and 5, doi:10.3969/j.issn.1001-0548.2014.03.020): each pixel becomes the mean of its
 * neighbours along the axes, weighted by 1/√(γ² + |∇u|²) at the midpoints. Channels that are solved
 * together share |∇u|.
 */
public final class ChanShenSolver extends DigitalTvFilterSolver {

  public ChanShenSolver(SolverSettings settings) {
    super(settings);
  }

  @Override
  protected List<VariationalProblem> problems(HoleProblem piece, double lambda) {
    return VariationalProblem.joint(piece, lambda);
  }

  @Override
  protected DigitalTvFilter withCrosses(DigitalTvFilter filter, int dimensions) {
    int[][] axes = new int[dimensions][dimensions];
    for (int axis = 0; axis < dimensions; axis++) {
      axes[axis][axis] = 1;
    }
    return filter.withCross(1, axes);
  }

  @Override
  public StencilShape stencil(int dimensions) {
    return StencilShape.box(dimensions, 1);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 32 + 8 * dimensions * (dimensions + 1);
  }
}
