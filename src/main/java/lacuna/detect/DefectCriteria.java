package lacuna.detect;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import lacuna.core.RefusedInputException;
import lacuna.core.RunLengthMask;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/** What to look for, in values that have been checked. Only a fresh {@link #copy} is changed. */
public final class DefectCriteria {
  /**
   * A lens spreads a real object. What raises its neighbours by more than this share of its own
   * height is therefore real.
   */
  static final double SKIRT = 0.15;

  /** Whether to seek the kinds that can be told from signal without help. */
  private boolean auto = true;

  /** The kinds that the user asks for by name. Of these, what may be signal is taken too. */
  private final Set<DefectKind> named = EnumSet.noneOf(DefectKind.class);

  /** The kinds that are not sought, whatever else is said. */
  public final Set<DefectKind> switchedOff = EnumSet.noneOf(DefectKind.class);

  /** The diameter of beads in pixels, or NaN. */
  public double diameter = Double.NaN;

  /** How many times the local noise a defect must stand out. */
  public double threshold = 10;

  /** The most pixels in a spot. */
  public int largestCluster = 9;

  /** The least length of a bad line. */
  public int shortestLine = 32;

  /** For a block of a larger image, the part that is not margin: left, top, right and bottom. */
  public int @Nullable [] core;

  /** Whether shadows and wrong gains are divided out. If not, their pixels count as lost. */
  public boolean corrects = true;

  public boolean saturated;
  public OptionalDouble fullScale = OptionalDouble.empty();
  public OptionalDouble noData = OptionalDouble.empty();

  /** Whether the sensor's defects are sought in the mean of each channel's planes. */
  public boolean fixed;

  public @Nullable RandomAccessibleInterval<? extends RealType<?>> dark;

  /** The pixels of a plane that are known to be defective. They are flagged in every plane. */
  public @Nullable RunLengthMask sensorMap;

  /** Whether the image is a raw colour mosaic, with a period of 2 in x and y. */
  public boolean bayer;

  /** From 0 to 100. It decides only which findings are taken, and does not change the search. */
  public double sensitivity = 50;

  /** Returns the least score that is taken at a sensitivity: 0.9 at 50, and 0.06 at 100. */
  public static double leastScore(double sensitivity) {
    return 1 / (1 + Math.exp((sensitivity - 50) / 10) / 9);
  }

  /** Returns whether a finding is treated as a defect. The others are left as they are. */
  public boolean takes(Finding finding) {
    return finding.score() >= leastScore(sensitivity);
  }

  public DefectCriteria copy() {
    DefectCriteria copy = new DefectCriteria();
    copy.auto = auto;
    copy.named.addAll(named);
    copy.switchedOff.addAll(switchedOff);
    copy.diameter = diameter;
    copy.core = core;
    copy.corrects = corrects;
    copy.threshold = threshold;
    copy.largestCluster = largestCluster;
    copy.shortestLine = shortestLine;
    copy.saturated = saturated;
    copy.fullScale = fullScale;
    copy.noData = noData;
    copy.fixed = fixed;
    copy.dark = dark;
    copy.sensorMap = sensorMap;
    copy.bayer = bayer;
    copy.sensitivity = sensitivity;
    return copy;
  }

  /** Sets what to find from a list of keys, which may include {@code auto}. */
  public void find(String list) {
    auto = false;
    named.clear();
    for (String word : keys(list)) {
      if (word.equals("auto")) {
        auto = true;
      } else {
        named.add(DefectKind.of(word));
      }
    }
  }

  /** Splits a list of keys, which are apart by commas or spaces. */
  public static List<String> keys(String list) {
    return Arrays.asList(list.trim().toLowerCase(Locale.ROOT).split("[,\\s]+", -1));
  }

  boolean names(DefectKind kind) {
    return named.contains(kind);
  }

  /** Returns the kinds that are sought. */
  public Set<DefectKind> kinds() {
    Set<DefectKind> kinds = EnumSet.copyOf(named);
    for (DefectKind kind : DefectKind.values()) {
      if (auto && kind.automatic && !isLeftOutOfAuto(kind)) {
        kinds.add(kind);
      }
    }
    if (saturated) {
      kinds.add(DefectKind.SATURATED);
    }
    kinds.removeAll(switchedOff);
    kinds.removeIf(kind -> core != null && !kind.isLocal());
    return kinds;
  }

  /**
   * The switch for lines also covers gaps. That for spots covers the other kinds that lie on the
   * picture, which do not belong in a map of the sensor either.
   */
  private boolean isLeftOutOfAuto(DefectKind kind) {
    if (kind.isOnSensor() || kind == DefectKind.CORRUPT) {
      return kind == DefectKind.GAPS && switchedOff.contains(DefectKind.LINES);
    }
    return switchedOff.contains(DefectKind.SPOTS) || fixed || dark != null;
  }

  /** Refuses criteria that lack something. */
  void check() {
    if (kinds().contains(DefectKind.BEADS) && Double.isNaN(diameter)) {
      throw new RefusedInputException(
          "To find beads, give their diameter, in pixels or with a unit, such as 10nm.");
    }
  }

  /** Returns how far from a pixel the values lie that decide whether it is a defect. */
  public int margin() {
    return kinds().stream().mapToInt(kind -> kind.detector.margin(this)).sum();
  }
}
