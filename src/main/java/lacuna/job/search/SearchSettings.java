package lacuna.job.search;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectKind;
import lacuna.detect.Finding;
import lacuna.image.LazyImage;
import lacuna.job.mask.LazyMask;
import lacuna.ops.DefectOptions;
import lacuna.ops.Defects;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a search for defects: which kinds to look for, where, and which of the findings
 * to repair. Immutable.
 */
public final class SearchSettings implements Cloneable {
  // Set only on a fresh copy, before it is returned.
  DefectOptions options;
  @Nullable LazyImage dark;
  @Nullable LazyMask area;
  @Nullable LazyMask keep;
  ReviewDecisions decisions = ReviewDecisions.NONE;
  int grow;

  /** Starts with what to find. The layout, the threads and the monitor are the job's to set. */
  public SearchSettings(DefectOptions options) {
    this.options = options;
  }

  private SearchSettings with(Consumer<SearchSettings> change) {
    try {
      SearchSettings copy = (SearchSettings) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  public DefectCriteria criteria() {
    return options.criteria();
  }

  /** Sets an image that was taken without light, in which the camera's defects show. */
  public SearchSettings withDark(@Nullable LazyImage frames) {
    return with(copy -> copy.dark = frames);
  }

  public boolean hasDark() {
    return dark != null;
  }

  /** Sets the camera's known defects, which include those that a dark frame shows. */
  public SearchSettings withCamera(List<Finding> flaws) {
    return with(copy -> copy.options = options.withCamera(flaws)).withDark(null);
  }

  /** Returns the criteria with the dark frame. */
  DefectCriteria wholeCriteria() {
    return (dark == null ? options : options.withDark(dark.pixels())).criteria();
  }

  /** Confines the job to an area: no pixel outside it is marked or changed. */
  public SearchSettings within(@Nullable LazyMask selection) {
    return with(copy -> copy.area = selection);
  }

  /** Leaves every finding that touches a mask. */
  public SearchSettings keeping(@Nullable LazyMask kept) {
    return with(copy -> copy.keep = kept);
  }

  /** Sets what a reviewer has decided. That outranks the scores and the mask of what to keep. */
  public SearchSettings deciding(ReviewDecisions reviewed) {
    return with(copy -> copy.decisions = reviewed);
  }

  public ReviewDecisions decisions() {
    return decisions;
  }

  /** Sets which findings are taken. The search itself stays the same. */
  public SearchSettings withSensitivity(double sensitivity) {
    return with(copy -> copy.options = options.withSensitivity(sensitivity));
  }

  /** Widens the pixels to fill. */
  public SearchSettings withGrowth(int pixels) {
    return with(copy -> copy.grow = pixels);
  }

  /** Returns the value at which an image saturates: the top of its declared bits, if it has any. */
  public static double fullScale(LazyImage image) {
    int bits = image.metadata.significantBits;
    boolean declared =
        bits > 0
            && bits < 8 * image.type.bytes()
            && !image.type.isFloat()
            && !image.type.isSignedInteger();
    return declared ? Math.pow(2, bits) - 1 : Defects.fullScale(image.pixels());
  }

  /** Returns whether the user may have decided on some findings. */
  boolean overrules() {
    return keep != null || decisions.hasVerdicts();
  }

  /** Returns what a paper should say of these settings, by the name of each. */
  public Map<String, String> inWords() {
    Map<String, String> words = new LinkedHashMap<>();
    words.put("sensitivity", Long.toString(Math.round(criteria().sensitivity)));
    if (seeksInSensor()) {
      words.put("camera's defects", dark != null ? "from dark frames" : "from the mean of planes");
    }
    if (criteria().kinds().contains(DefectKind.BEADS)) {
      words.put("bead diameter", Math.round(criteria().diameter) + " pixels");
    }
    if (area != null) {
      words.put("area", "a selection");
    }
    if (grow > 0) {
      words.put("pixels added around each", Integer.toString(grow));
    }
    return words;
  }

  /** Returns whether the user has said that the defects are the camera's, and so in all planes. */
  public boolean seeksInSensor() {
    return dark != null || criteria().fixed;
  }
}
