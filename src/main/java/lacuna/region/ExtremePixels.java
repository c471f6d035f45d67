package lacuna.region;

import lacuna.core.CounterRandom;
import lacuna.core.IntensityRange;
import lacuna.core.OrderStatistics;
import lacuna.core.RunLengthMask;
import lacuna.solver.HoleProblem;
import lacuna.solver.InpaintingSolver;
import org.jspecify.annotations.Nullable;

/**
 * Finds the few pixels of a piece, such as an unmarked hot pixel on a rim, that are far outside the
 * range of all others. They would set the piece's scale, and the solver would then stop before the
 * ordinary pixels are accurate.
 */
final class ExtremePixels {
  private static final int SAMPLES = 256;

  /** Cells are extreme if they make the range so many times that of the central 90%. */
  private static final double RATIO = 32;

  /** In a smaller piece, no cell is far from any other. */
  private static final int FEWEST_CELLS = 64;

  /** Denoising has a fixed scale, on which values are extreme if they lie this far from [0, 1]. */
  private static final double BEYOND_SCALE = 8;

  private final HoleProblem piece;
  private final InpaintingSolver solver;
  private final IntensityRange ordinary;
  private final RunLengthMask known;

  private ExtremePixels(HoleProblem piece, InpaintingSolver solver, IntensityRange ordinary) {
    this.piece = piece;
    this.solver = solver;
    this.ordinary = ordinary;
    known = find(false);
  }

  /**
   * Examines a piece before it is solved, and returns null if it has no extreme cells.
   *
   * @param span the width of the known values' range, on the piece's scale
   */
  static @Nullable ExtremePixels of(HoleProblem piece, InpaintingSolver solver, double span) {
    int cells = piece.lattice().cells();
    if (cells < FEWEST_CELLS || (!solver.isScaleFree() && span < BEYOND_SCALE)) {
      return null;
    }
    IntensityRange ordinary = new IntensityRange(-BEYOND_SCALE, 1 + BEYOND_SCALE);
    if (!solver.denoises()) {
      OrderStatistics sample = new OrderStatistics();
      for (int k = 0; k < Math.min(cells, SAMPLES); k++) {
        int cell =
            cells <= SAMPLES ? k : (int) Math.floorMod(CounterRandom.bits(0, k), (long) cells);
        for (int c = 0; c < piece.channels(); c++) {
          sample.add(piece.unknown(c)[cell] ? Double.NaN : piece.values()[c][cell]);
        }
      }
      double width = sample.at(0.95) - sample.at(0.05);
      // Beside a far lower value, rounding can make all others equal.
      boolean flat = width == 0 && sample.median() == 0;
      if (flat || !(span > RATIO * width)) {
        return null;
      }
      ordinary =
          new IntensityRange(
              sample.at(0.05) - span / (2 * RATIO), sample.at(0.95) + span / (2 * RATIO));
    }
    ExtremePixels extremes = new ExtremePixels(piece, solver, ordinary);
    return extremes.known.isEmpty() ? null : extremes;
  }

  /**
   * Returns the cells whose values are extreme. Before the piece is solved, only known cells count.
   */
  private RunLengthMask find(boolean solved) {
    RunLengthMask cells = piece.lattice().runs();
    RunLengthMask.Builder found = new RunLengthMask.Builder(cells.size());
    for (int run = 0; run < cells.count(); run++) {
      for (int x = cells.start(run), cell = piece.lattice().first(run);
          x < cells.end(run);
          x++, cell++) {
        for (int c = 0; c < piece.channels(); c++) {
          if ((solved || !piece.unknown(c)[cell]) && !ordinary.contains(piece.values()[c][cell])) {
            found.add(cells.row(run), x, x + 1);
          }
        }
      }
    }
    return found.build();
  }

  /** Returns the extreme cells of the solved piece, and those that share a term with them. */
  RunLengthMask surroundings() {
    return solver.denoises()
        ? known.union(find(true))
        : solver.stencil(known.dimensions()).dilate(known.union(find(true)));
  }
}
