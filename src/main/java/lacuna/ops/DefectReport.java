package lacuna.ops;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectMap;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** What a search for defects found, and what it left. */
public final class DefectReport {
  private final DefectMap map;
  private final Mask lost;
  private final Mask corrected;
  private final Map<String, Long> counts;
  private final Map<String, Long> left;
  private final List<String> notes;

  DefectReport(DefectMap map, long[] dimensions) {
    this.map = map;
    lost = new Mask(dimensions, map.lost());
    corrected = new Mask(dimensions, map.correctable());
    counts = map.counts();
    left = map.countsLeft();
    notes = new ArrayList<>(map.notes());
    left.forEach((kind, count) -> notes.add(DefectKind.of(kind).leftAlone(count)));
  }

  /** Returns all defects, in a mask of the image's size. */
  public Mask defects() {
    return lost.union(corrected);
  }

  /** Returns the defects whose data is lost. A repair invents these pixels. */
  public Mask lost() {
    return lost;
  }

  /** Returns the defects that only dim or offset the data. A repair corrects these pixels. */
  public Mask corrected() {
    return corrected;
  }

  /** Returns the number of defects over all planes, by the key of each kind that was sought. */
  public Map<String, Long> counts() {
    return Collections.unmodifiableMap(counts);
  }

  /** Returns, by kind, the number of things that were left because they may be signal. */
  public Map<String, Long> left() {
    return Collections.unmodifiableMap(left);
  }

  /** Returns the counts in words, such as "3 bad lines, 1 spot". It is empty if there are none. */
  public String summary() {
    return DefectKind.inWords(counts);
  }

  /** Returns sentences that the user should see, such as what was left and what would take it. */
  public List<String> notes() {
    return Collections.unmodifiableList(notes);
  }

  /**
   * Divides out the shadows and wrong gains, in the image that was searched or a copy of it.
   * Filling {@link #lost} then completes the repair.
   *
   * @throws BadInputException if the image has another size
   */
  public void correct(RandomAccessibleInterval<? extends RealType<?>> image) {
    if (!Arrays.equals(image.dimensionsAsLongArray(), lost.dimensions())) {
      throw new BadInputException("Only an image of the size that was searched can be corrected.");
    }
    map.correct(image);
  }
}
