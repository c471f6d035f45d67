package lacuna.ops;

import java.util.Arrays;
import lacuna.core.RunLengthMask;
import lacuna.detect.Finding;

/**
 * Something that may be a defect: its kind, its pixels, how sure the detector is, and why. It has
 * the same pixels in each of its planes. Findings may overlap.
 */
public final class DefectFinding {
  private final Finding finding;
  private final boolean taken;

  DefectFinding(Finding finding, boolean taken) {
    this.finding = finding;
    this.taken = taken;
  }

  /** Returns the kind's key, as in {@link DefectOptions#withFind}. */
  public String kind() {
    return finding.kind().key();
  }

  /** Returns the planes, numbered as in a {@link Mask}, in rising order. */
  public int[] planes() {
    return finding.planes();
  }

  /** Returns the column of the strongest pixel, from 0. */
  public int x() {
    return finding.x();
  }

  /** Returns the row of the strongest pixel, from 0. */
  public int y() {
    return finding.y();
  }

  /** Returns the pixels, in a mask of the size of one plane. */
  public Mask pixels() {
    RunLengthMask pixels = finding.pixels();
    return new Mask(Arrays.stream(pixels.size()).asLongStream().toArray(), pixels);
  }

  /** Returns how sure the detector is, from 0 to 1. By default, 0.9 or more is taken. */
  public double score() {
    return finding.score();
  }

  /** Returns what was seen, in plain words. */
  public String reason() {
    return finding.reason();
  }

  /**
   * Returns what a repair does: {@code filled} if it invents any of the pixels, {@code corrected}
   * if it restores them all from their measured values, or {@code left}.
   */
  public String action() {
    return finding.action(taken);
  }
}
