package lacuna.job.fill;

import java.io.Serializable;
import lacuna.ops.Report;

/** The combined report of some filled blocks, and counts of how they were solved. Immutable. */
public final class FillTotals implements Serializable {
  private static final long serialVersionUID = 1L;

  public final Report report;

  /** The number of blocks that were solved. */
  public final long solved;

  /** The number of those in which a hole was cut off at some distance. */
  public final long withOverlap;

  /** The number of those in which a coarse fill stood in for the rest of a hole. */
  public final long withCoarseFill;

  FillTotals(Report report, long solved, long withOverlap, long withCoarseFill) {
    this.report = report;
    this.solved = solved;
    this.withOverlap = withOverlap;
    this.withCoarseFill = withCoarseFill;
  }

  public FillTotals plus(FillTotals other) {
    return new FillTotals(
        report.plus(other.report),
        solved + other.solved,
        withOverlap + other.withOverlap,
        withCoarseFill + other.withCoarseFill);
  }
}
