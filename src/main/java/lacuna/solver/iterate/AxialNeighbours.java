package lacuna.solver.iterate;

import lacuna.solver.grid.SparseLattice;

/** Cells with their two neighbours along each axis. At the border, a cell is its own neighbour. */
public final class AxialNeighbours {
  public final CellBatches centre;
  private final CellBatches[] arms;

  public AxialNeighbours(SparseLattice lattice, CellBatches centre) {
    this.centre = centre;
    arms = new CellBatches[2 * lattice.dimensions()];
    for (int arm = 0; arm < arms.length; arm++) {
      arms[arm] = centre.moved(lattice.neighbours(arm / 2, arm % 2 == 0 ? 1 : -1));
    }
  }

  public int arms() {
    return arms.length;
  }

  /** Returns the next cells along axis k for arm 2k, and the previous ones for arm 2k + 1. */
  public CellBatches arm(int arm) {
    return arms[arm];
  }
}
