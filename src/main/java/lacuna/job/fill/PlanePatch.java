package lacuna.job.fill;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.io.Serializable;
import java.util.Objects;
import java.util.stream.IntStream;
import lacuna.image.SampleBlock;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import org.jspecify.annotations.Nullable;

/** New values for some pixels of one plane, and their expected errors if those were asked for. */
final class PlanePatch implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Triples of y, x and length, in the image's coordinates. */
  private final int[] runs;

  // Arrays of samples, with those of one run after another's.
  private final Serializable values;
  private final @Nullable Serializable errors;

  /** Takes the pixels of a mask of one plane of a filled window, and of the window's errors. */
  PlanePatch(Mask mask, Interval plane, SampleBlock window, @Nullable SampleBlock windowErrors) {
    IntStream.Builder triples = IntStream.builder();
    mask.forEachRun(
        (first, y, x, length) ->
            triples.add((int) plane.min(Y) + y).add((int) plane.min(X) + x).add(length));
    runs = triples.build().toArray();
    values = gather(window, plane, (int) mask.count());
    errors = windowErrors == null ? null : gather(windowErrors, plane, (int) mask.count());
  }

  private Serializable gather(SampleBlock window, Interval plane, int count) {
    Object samples = window.type.allocate(count);
    for (int i = 0, at = 0; i < runs.length; at += runs[i + 2], i += 3) {
      int from = window.index(runs[i + 1], runs[i], plane.min(C), plane.min(Z), plane.min(T));
      System.arraycopy(window.array, from, samples, at, runs[i + 2]);
    }
    return (Serializable) samples;
  }

  /** Writes the values, or the errors, that lie in one plane of a block. */
  void paste(boolean ofErrors, SampleBlock block, Interval plane) {
    Object samples = ofErrors ? Objects.requireNonNull(errors) : values;
    for (int i = 0, at = 0; i < runs.length && runs[i] <= plane.max(Y); at += runs[i + 2], i += 3) {
      long from = Math.max(runs[i + 1], plane.min(X));
      long end = Math.min(runs[i + 1] + runs[i + 2], plane.max(X) + 1);
      if (runs[i] >= plane.min(Y) && from < end) {
        int to = block.index(from, runs[i], plane.min(C), plane.min(Z), plane.min(T));
        System.arraycopy(
            samples, at + (int) (from - runs[i + 1]), block.array, to, (int) (end - from));
      }
    }
  }
}
