package lacuna.imagej.preview;

import ij.ImagePlus;
import java.util.Optional;
import java.util.function.Supplier;
import lacuna.imagej.image.StackArrays;
import org.jspecify.annotations.Nullable;

/** Keeps what a preview has computed for the run that follows, while the source stays the same. */
public final class PreviewCache<T> {
  private @Nullable T value;
  private long checksum;

  /** Computes a value from an image's pixels, and keeps it. */
  public T compute(ImagePlus source, Supplier<T> work) {
    long before = checksum(source);
    T computed = work.get();
    checksum = before;
    value = computed;
    return computed;
  }

  /** Hands the value over, once, unless the image's pixels have changed since. */
  public Optional<T> take(ImagePlus source) {
    T kept = value;
    value = null;
    return kept != null && checksum == checksum(source) ? Optional.of(kept) : Optional.empty();
  }

  /** ImageJ tells its listeners of a change only when it redraws. */
  private static long checksum(ImagePlus image) {
    long sum = image.getWidth();
    for (int n = 0; n < image.getStackSize(); n++) {
      Object plane = StackArrays.read(image, n);
      if (plane instanceof byte[]) {
        for (byte sample : (byte[]) plane) {
          sum = mix(sum, sample);
        }
      } else if (plane instanceof short[]) {
        for (short sample : (short[]) plane) {
          sum = mix(sum, sample);
        }
      } else if (plane instanceof int[]) {
        for (int sample : (int[]) plane) {
          sum = mix(sum, sample);
        }
      } else {
        for (float sample : (float[]) plane) {
          sum = mix(sum, Float.floatToRawIntBits(sample));
        }
      }
    }
    return sum;
  }

  private static long mix(long sum, int sample) {
    return Long.rotateLeft(sum + sample, 23) * 0x9e3779b97f4a7c15L;
  }
}
