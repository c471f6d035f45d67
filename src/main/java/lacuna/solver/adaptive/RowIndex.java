package lacuna.solver.adaptive;

import lacuna.core.RunLengthMask;

/** Where each row's runs begin in a mask, so that a search has only one row's runs to bisect. */
final class RowIndex {
  private final RunLengthMask mask;
  private final int[] firstRuns;

  RowIndex(RunLengthMask mask) {
    this.mask = mask;
    firstRuns = new int[mask.rows() + 1];
    for (int row = 0, run = 0; row < firstRuns.length; row++) {
      while (run < mask.count() && mask.row(run) < row) {
        run++;
      }
      firstRuns[row] = run;
    }
  }

  /** Returns what {@link RunLengthMask#seek(int, int)} does. */
  int seek(int row, int x) {
    return mask.seek(row, x, firstRuns[row], firstRuns[row + 1]);
  }
}
