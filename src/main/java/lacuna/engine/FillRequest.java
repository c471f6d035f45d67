package lacuna.engine;

import java.util.Collections;
import java.util.Map;
import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import lacuna.solver.SolverParameter;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/**
 * The options of one fill, each already checked by itself. The public options wrap one of these and
 * change only fresh copies of it, so a run may treat it as immutable.
 */
public final class FillRequest implements Cloneable {
  /** The method's numeric parameters that were given. */
  public Map<SolverParameter, Double> parameters = Collections.emptyMap();

  /** A letter for each axis, or null for the default. */
  public @Nullable String layout;

  public double[] spacing = {};

  /** The letters of the axes along which neighbours count, or null to go by the mask. */
  public @Nullable String axes;

  /** Whether channels are filled together. */
  public boolean vectorial;

  /** Whether known pixels are smoothed too, or null to go by the parameters. */
  public @Nullable Boolean denoise;

  public @Nullable RandomAccessibleInterval<? extends RealType<?>> lambdaImage;

  /** Pairs of the intensities that count as 0 and 1: none, one, or one for each channel. */
  public double[] ranges = {};

  /** The pixels that may be copied, or null for all known ones, and that mask's extent. */
  public @Nullable RunLengthMask source;

  public long[] sourceDimensions = {};

  public boolean randomStart;
  public boolean noise;
  public long seed;
  public boolean history;
  public @Nullable RandomAccessibleInterval<? extends RealType<?>> truth;
  public boolean uncertainty;

  /** What was learned before. */
  public @Nullable LearnedModels models;

  /** Pixels that are neither data nor to be filled, and the size of their mask. */
  public @Nullable RunLengthMask ignored;

  public long[] ignoredDimensions = {};

  /** Whether the image is a raw colour mosaic. */
  public boolean bayer;

  /** The period with which values wrap around, or 0 if they do not. */
  public double period;

  /** The values that a sample can have, or null for all that the pixel type holds. */
  public @Nullable IntensityRange bounds;

  /** The level at which the sensor clips: none, one for the image, or one for each channel. */
  public double[] clippingLevels = {};

  /** Whether the image holds labels: once for the image, for each channel, or not said. */
  public boolean[] labels = {};

  /** Returns a shallow copy. Arrays and maps are replaced, never changed, so they can be shared. */
  public FillRequest copy() {
    try {
      return (FillRequest) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
