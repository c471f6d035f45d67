package lacuna.solver.longrange;

/**
 * The result of the {@link LongRangePredictor}: the change of each pixel, how far matches covered
 * it, and the variance among them. Each is 0 at pixels that were not predicted.
 */
public final class LongRangePrediction {
  /** The prediction less the pilot in the holes, and less the data on their rims. */
  public final SparseValues changes;

  /** The variance among the matches, which shows how well the surroundings determine a pixel. */
  public final SparseValues variances;

  /** In one channel, from 0 to 1, how far the matches and not the pilot make the prediction. */
  public final SparseValues coverage;

  LongRangePrediction(SparseValues changes, SparseValues variances, SparseValues coverage) {
    this.changes = changes;
    this.variances = variances;
    this.coverage = coverage;
  }
}
