package lacuna.imagej.preview;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import lacuna.image.LazyImage;
import lacuna.job.output.InputDigest;
import org.jspecify.annotations.Nullable;

/** Keeps what a preview has computed for the run that follows, while its inputs stay the same. */
public final class PreviewCache<T> {
  private @Nullable T value;
  private String checksum = "";

  /** Computes a value from some images, and keeps it. */
  public T compute(Supplier<T> work, LazyImage... inputs) {
    String before = checksum(inputs);
    T computed = work.get();
    checksum = before;
    value = computed;
    return computed;
  }

  /** Hands the value over, once, unless the images' pixels have changed since. */
  public Optional<T> take(LazyImage... inputs) {
    T kept = value;
    value = null;
    return kept != null && checksum.equals(checksum(inputs)) ? Optional.of(kept) : Optional.empty();
  }

  /** ImageJ tells its listeners of a change only when it redraws. */
  private static String checksum(LazyImage... inputs) {
    InputDigest digest = new InputDigest();
    Stream.of(inputs).forEach(digest::add);
    return digest.toString();
  }
}
