package lacuna.solver.candidate;

/** The hole widths over which one estimate is cross-faded into another. */
final class WidthRamp {
  final double from;
  final double to;

  WidthRamp(double from, double to) {
    this.from = from;
    this.to = to;
  }

  /** Returns 0 up to the first width, 1 from the second, and a straight line between them. */
  double at(double width) {
    return Math.max(0, Math.min(1, (width - from) / (to - from)));
  }

  /** Moves an estimate towards the one for wider holes, at each slot by its width. */
  void crossFade(double[][] estimate, double[][] wider, float[] widths) {
    for (int c = 0; c < estimate.length; c++) {
      for (int slot = 0; slot < widths.length; slot++) {
        if (widths[slot] > from) {
          estimate[c][slot] += at(widths[slot]) * (wider[c][slot] - estimate[c][slot]);
        }
      }
    }
  }
}
