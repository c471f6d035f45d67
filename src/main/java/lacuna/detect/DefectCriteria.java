package lacuna.detect;

import java.util.EnumSet;
import java.util.OptionalDouble;
import java.util.Set;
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

  public Set<DefectKind> kinds = EnumSet.allOf(DefectKind.class);

  /** How many times the local noise a defect must stand out. */
  public double threshold = 10;

  /** The most pixels in a spot. */
  public int largestCluster = 9;

  /** The least length of a bad line. */
  public int shortestLine = 32;

  public boolean saturated;
  public OptionalDouble fullScale = OptionalDouble.empty();
  public OptionalDouble noData = OptionalDouble.empty();

  /** Whether the sensor's defects are sought in the mean of each channel's planes. */
  public boolean fixed;

  public @Nullable RandomAccessibleInterval<? extends RealType<?>> dark;

  public DefectCriteria copy() {
    DefectCriteria copy = new DefectCriteria();
    copy.kinds = EnumSet.copyOf(kinds);
    copy.threshold = threshold;
    copy.largestCluster = largestCluster;
    copy.shortestLine = shortestLine;
    copy.saturated = saturated;
    copy.fullScale = fullScale;
    copy.noData = noData;
    copy.fixed = fixed;
    copy.dark = dark;
    return copy;
  }

  /** Returns how far from a pixel the values lie that decide whether it is a defect. */
  public int margin() {
    return kinds.stream().mapToInt(kind -> kind.detector.margin(this)).sum();
  }
}
