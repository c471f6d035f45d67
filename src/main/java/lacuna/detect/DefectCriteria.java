package lacuna.detect;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import lacuna.core.RefusedInputException;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/** What to look for, in values that have been checked. Only a fresh {@link #copy} is changed. */
public final class DefectCriteria implements Serializable, Cloneable {
  private static final long serialVersionUID = 1;

  /** The logarithm of the odds from which a finding is taken by default: a score of 0.9. */
  public static final double DEFAULT_LOG_ODDS = Math.log(9);

  /** So many points of sensitivity lower the log odds that are needed by 1. */
  private static final double POINTS = 10;

  /** So many points of sensitivity halve the threshold of a statistic. */
  private static final double HALVING = 25;

  /** The log odds of what may be signal stay below this: a score of 0.6. */
  private static final double DOUBTFUL = 0.4;

  /** Whether to seek the kinds that can be told from signal without help. */
  private boolean auto = true;

  /** The kinds that the user asks for by name. Of these, what may be signal is taken too. */
  private EnumSet<DefectKind> named = EnumSet.noneOf(DefectKind.class);

  /** The kinds that {@code auto} leaves out. */
  private EnumSet<DefectKind> leftOut = EnumSet.noneOf(DefectKind.class);

  /** From 0 to 100. It decides only which findings are taken, and does not change the search. */
  public double sensitivity = 50;

  /** The diameter of beads in pixels, or NaN. */
  public double diameter = Double.NaN;

  /** The least length of a bad line or a scratch. */
  public int shortestLine = 32;

  /** For a block of a larger image, the part that is not margin: left, top, right and bottom. */
  public int @Nullable [] core;

  /** Whether shadows and wrong gains are divided out. If not, their pixels count as lost. */
  public boolean corrects = true;

  public boolean saturated;

  /** The value at which the camera saturates, or NaN to take it from the image. */
  public double fullScale = Double.NaN;

  /** The value that marks missing data, in place of the usual marks. */
  public @Nullable Double noData;

  /** Whether spots and lines are sought only in the mean of each channel's planes. */
  public boolean fixed;

  /** Whether the image is a raw colour mosaic, with a period of 2 in x and y. */
  public boolean bayer;

  /** Frames taken without light. The survey turns their defects into findings in every plane. */
  public transient @Nullable RandomAccessibleInterval<? extends RealType<?>> dark;

  /** What {@link DefectSurvey#cameraFlaws} gave. These become findings in their channels. */
  public transient @Nullable List<Finding> camera;

  /** Returns the least score that is taken at a sensitivity: 0.9 at 50, and 0.06 at 100. */
  public static double leastScore(double sensitivity) {
    return logistic(DEFAULT_LOG_ODDS - (sensitivity - 50) / POINTS);
  }

  /** Returns a sensitivity that is raised by 25 for each halving of a threshold from 10. */
  public static double sensitivity(double sensitivity, double threshold) {
    return Math.max(
        0, Math.min(100, sensitivity + HALVING * Math.log(10 / threshold) / Math.log(2)));
  }

  /** Returns the score that some log odds give. */
  public static double logistic(double logOdds) {
    return 1 / (1 + Math.exp(-logOdds));
  }

  /** Returns whether a finding is treated as a defect. The others are left as they are. */
  public boolean takes(Finding finding) {
    return finding.score() >= leastScore(sensitivity);
  }

  /**
   * Returns the score of a finding that a statistic speaks for.
   *
   * @param ratio the statistic over its threshold, so that 1 is just taken by default
   * @param mayBeSignal whether real scenes can hold the same. Unless the user has named the kind,
   *     the score then stays at 0.6 or less.
   */
  public double score(DefectKind kind, double ratio, boolean mayBeSignal) {
    double logOdds = DEFAULT_LOG_ODDS + HALVING / POINTS * Math.log(ratio) / Math.log(2);
    boolean doubtful = mayBeSignal && !names(kind);
    return logistic(doubtful ? Math.min(DOUBTFUL, logOdds - DEFAULT_LOG_ODDS) : logOdds);
  }

  public DefectCriteria copy() {
    try {
      return (DefectCriteria) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** Sets what to find from a list of keys, which may include {@code auto}. */
  public void find(String list) {
    auto = false;
    named = EnumSet.noneOf(DefectKind.class);
    for (String word : keys(list)) {
      if (word.equals("auto")) {
        auto = true;
      } else {
        named.add(DefectKind.of(word));
      }
    }
  }

  /** Sets whether {@code auto} includes some of its kinds. */
  public void includeInAuto(boolean included, DefectKind... kinds) {
    leftOut = EnumSet.copyOf(leftOut);
    if (included) {
      leftOut.removeAll(Arrays.asList(kinds));
    } else {
      leftOut.addAll(Arrays.asList(kinds));
    }
  }

  /** Splits a list of keys, which are apart by commas or spaces. */
  public static List<String> keys(String list) {
    return Arrays.asList(list.trim().toLowerCase(Locale.ROOT).split("[,\\s]+", -1));
  }

  /** Returns whether the user has asked for a kind by name, and so vouches that it is there. */
  public boolean names(DefectKind kind) {
    return named.contains(kind);
  }

  public boolean seeks(DefectKind kind) {
    boolean automatic =
        auto
            && kind.automatic
            && !leftOut.contains(kind)
            && (!fixed || kind.isOnSensor() || kind == DefectKind.CORRUPT);
    return (automatic || names(kind) || (saturated && kind == DefectKind.SATURATED))
        && (core == null || kind.isLocal());
  }

  /** Returns the kinds that are sought. */
  public Set<DefectKind> kinds() {
    Set<DefectKind> kinds = EnumSet.noneOf(DefectKind.class);
    for (DefectKind kind : DefectKind.values()) {
      if (seeks(kind)) {
        kinds.add(kind);
      }
    }
    return kinds;
  }

  /** Refuses criteria that lack something. */
  void check() {
    if (seeks(DefectKind.BEADS) && Double.isNaN(diameter)) {
      throw new RefusedInputException(
          "To find beads, give their diameter, in pixels or with a unit, such as 10nm.");
    }
  }

  /** Returns how far from a pixel the values lie that decide whether it is a defect. */
  public int margin() {
    boolean beads = seeks(DefectKind.BEADS) && !Double.isNaN(diameter);
    return Math.max(4 * shortestLine, beads ? (int) (2.5 * diameter) + 4 : 0);
  }
}
