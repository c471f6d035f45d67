package lacuna.detect;

/**
 * The spacing of a block's grey levels, below which noise cannot be measured. It is wider than the
 * pixel type's own step in an image that has been stretched or converted.
 */
public final class GreyLevels {
  /** A jump that occurs this often is the spacing. A rarer one may be that of a few defects. */
  private static final int OFTEN = 24;

  /** About this many pixels are looked at. */
  private static final int SAMPLE = 16_384;

  /** The relative precision of a float, with room for the rounding errors of a few steps. */
  private static final float PRECISION = 1e-6f;

  public final float step;
  public final boolean whole;

  /** Half a step, or the precision of the values if they have no steps. It is above 0. */
  public final float leastNoise;

  public GreyLevels(float[][] rows) {
    float least = Float.MAX_VALUE;
    float largest = 0;
    int count = 0;
    boolean integers = true;
    for (int y = 0; y < rows.length; y += 1 + rows.length * rows[0].length / SAMPLE) {
      float[] row = rows[y];
      for (int x = 1; x < row.length; x++) {
        float jump = Math.abs(row[x] - row[x - 1]);
        if (jump < 1.01f * least && jump > 0) {
          count = jump < 0.99f * least ? 1 : count + 1;
          least = Math.min(least, jump);
        }
        largest = Math.abs(row[x]) > largest ? Math.abs(row[x]) : largest;
        integers = integers && !(Math.abs(row[x] - (long) row[x]) > 0);
      }
    }
    whole = integers;
    step = count >= OFTEN ? least : whole && largest > 0 ? 1 : 0;
    leastNoise = Math.max(step / 2, Math.max(PRECISION * largest, 1e-30f));
  }
}
