package lacuna.solver.iterate;

import lacuna.solver.grid.Lattice;

/** Cells with their two neighbours along each axis. At the border, a cell is its own neighbour. */
public final class Star {
  public final Cells centre;
  private final Cells[] arms;

  public Star(Lattice lattice, Cells centre) {
    this.centre = centre;
    arms = new Cells[2 * lattice.dimensions()];
    for (int arm = 0; arm < arms.length; arm++) {
      arms[arm] = centre.moved(lattice.neighbours(arm / 2, arm % 2 == 0 ? 1 : -1));
    }
  }

  public int arms() {
    return arms.length;
  }

  /** Returns the next cells along axis k for arm 2k, and the previous ones for arm 2k + 1. */
  public Cells arm(int arm) {
    return arms[arm];
  }
}
