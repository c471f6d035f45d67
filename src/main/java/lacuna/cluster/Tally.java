package lacuna.cluster;

import java.util.ArrayList;
import java.util.List;
import lacuna.ops.Report;

/** What a pass that writes has done. */
final class Tally implements Pass.Result<Tally> {
  /** The tiles in which something may have changed. */
  List<Long> changed = new ArrayList<>();

  long blocks;
  long solved;
  long cut;
  long guided;
  long marked;
  int iterations;
  boolean converged = true;
  String choice = "";
  private double squares;
  private long estimated;

  void count(Report report) {
    long pixels = report.unknownPixels();
    iterations = Math.max(iterations, report.iterations());
    converged &= report.converged();
    choice = choice.isEmpty() ? report.choice().orElse("") : choice;
    if (report.estimatedRmse().isPresent()) {
      squares += pixels * Math.pow(report.estimatedRmse().getAsDouble(), 2);
      estimated += pixels;
    }
  }

  /** Returns the expected RMS error over all blocks, or NaN if there is no estimate. */
  double estimatedRmse() {
    return Math.sqrt(squares / estimated);
  }

  @Override
  public void add(Tally later) {
    changed.addAll(later.changed);
    blocks += later.blocks;
    solved += later.solved;
    cut += later.cut;
    guided += later.guided;
    marked += later.marked;
    iterations = Math.max(iterations, later.iterations);
    converged &= later.converged;
    choice = choice.isEmpty() ? later.choice : choice;
    squares += later.squares;
    estimated += later.estimated;
  }
}
