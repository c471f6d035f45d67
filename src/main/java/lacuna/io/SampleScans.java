package lacuna.io;

import java.util.function.BooleanSupplier;
import java.util.function.DoublePredicate;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * Tests and statistics over all pixel values of an image, such as whether they all fit in a float.
 * Each reads the image a block at a time, so the image need not fit in memory.
 */
public final class SampleScans {
  private SampleScans() {}

  /** Whether the values that a file holds lose nothing as 32-bit floats. */
  private static final class FloatFit {
    private final BooleanSupplier test;
    private @Nullable Boolean answer;

    FloatFit(BooleanSupplier test) {
      this.test = test;
    }

    synchronized boolean get() {
      if (answer == null) {
        answer = test.getAsBoolean();
      }
      return answer;
    }
  }

  /** Says how to tell {@link #knownValuesFitFloat} of an image and of all that is made from it. */
  public static void declareFloatFit(ImageMetadata metadata, BooleanSupplier test) {
    metadata.keep(new FloatFit(test));
  }

  /** Has {@link #knownValuesFitFloat} go by this image's values, unless its reader knew better. */
  static void declareKnown(LazyImage image) {
    if (image.metadata.header(FloatFit.class) == null) {
      declareFloatFit(image.metadata, () -> fits(image, SampleType.FLOAT32));
    }
  }

  /** Returns whether 32-bit floats hold the values that were read. Filled ones may be rounded. */
  public static boolean knownValuesFitFloat(LazyImage image) {
    FloatFit fit = image.metadata.header(FloatFit.class);
    return fit == null ? fits(image, SampleType.FLOAT32) : fit.get();
  }

  /** Returns whether every value is unchanged in another type. */
  public static boolean fits(LazyImage image, SampleType target) {
    if (target == image.type || (target.isFloat() && target.bytes() >= 2 * image.type.bytes())) {
      return true;
    }
    Object one = target.allocate(1);
    // Beyond 2^53, reading a 64-bit integer as a double has already rounded it.
    return all(
        image,
        value -> {
          target.set(one, 0, value);
          return Double.compare(target.get(one, 0), value) == 0
              && (image.type.isFloat() || Math.abs(value) < 0x1p53);
        });
  }

  /** Returns whether every value passes a test. It stops at the first that does not. */
  public static boolean all(LazyImage image, DoublePredicate test) {
    for (Interval part : image.blocks()) {
      SampleBlock block = image.read(part);
      for (int i = 0, count = block.size(); i < count; i++) {
        if (!test.test(block.get(i))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the share of the values that pass a test. */
  public static double share(LazyImage image, DoublePredicate test) {
    long passed = 0;
    for (Interval part : image.blocks()) {
      SampleBlock block = image.read(part);
      for (int i = 0, count = block.size(); i < count; i++) {
        passed += test.test(block.get(i)) ? 1 : 0;
      }
    }
    return (double) passed / Intervals.numElements(image);
  }

  /** The extremes, mean and standard deviation of the finite values. All are 0 if there is none. */
  public static final class Statistics {
    public double minimum;
    public double maximum;

    /** The first value. The sums are of differences from it, which keeps their digits. */
    private double origin;

    private double sum;
    private double squares;
    private long count;

    /** Measures a part of an image. */
    public Statistics(LazyImage image, Interval part) {
      for (Interval block : Xyczt.cells(LazyImage.blockGrid(image.grid), part)) {
        SampleBlock samples = image.read(Intervals.intersect(block, part));
        for (int i = 0, size = samples.size(); i < size; i++) {
          add(samples.get(i));
        }
      }
    }

    private void add(double value) {
      if (Double.isFinite(value)) {
        origin = count == 0 ? value : origin;
        minimum = count == 0 || value < minimum ? value : minimum;
        maximum = count == 0 || value > maximum ? value : maximum;
        sum += value - origin;
        squares += (value - origin) * (value - origin);
        count++;
      }
    }

    public double mean() {
      return origin + sum / Math.max(1, count);
    }

    public double deviation() {
      return count == 0 ? 0 : Math.sqrt(Math.max(0, squares - sum * sum / count) / count);
    }
  }
}
