package lacuna.job.folder;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import lacuna.job.MethodsParagraph;
import lacuna.job.task.StoredState;
import lacuna.ops.Version;
import org.jspecify.annotations.Nullable;

/**
 * Builds the {@link MethodsParagraph} for a whole batch. The counts of images, pixels and defects
 * come from the rows of the summary. The rest of the paragraph, such as the methods and settings,
 * is stored on the disk whenever a file changes it, so that a resumed batch gives the same text as
 * an uninterrupted one.
 */
final class BatchMethods {
  private static final String ENTRY = "methods";

  private final StoredState state;
  private @Nullable MethodsParagraph sum;

  BatchMethods(Path output) {
    state = new StoredState(output);
  }

  /** Goes on from what an earlier run has stored. */
  synchronized void resume() {
    sum = state.read(ENTRY, MethodsParagraph.class).orElse(null);
  }

  synchronized void add(MethodsParagraph image) {
    MethodsParagraph longer =
        (sum == null ? image : sum.plus(image)).withTotals(1, 1, 1, 1, kind -> 0);
    if (sum == null || !longer.text().equals(sum.text())) {
      state.write(ENTRY, longer);
      sum = longer;
    }
  }

  /** Returns the paragraph for the files that this release has done, if there are any. */
  synchronized Optional<String> text(Collection<SummaryRow> all) {
    List<SummaryRow> rows =
        all.stream()
            .filter(row -> row.is(SummaryRow.DONE) && row.get("version").equals(Version.number()))
            .collect(Collectors.toList());
    ToLongFunction<String> total =
        column -> rows.stream().mapToLong(row -> (long) row.number(column)).sum();
    return Optional.ofNullable(rows.isEmpty() ? null : sum)
        .map(
            words ->
                words
                    .withTotals(
                        total.applyAsLong("images"),
                        total.applyAsLong("pixels"),
                        total.applyAsLong("filled_pixels"),
                        total.applyAsLong("corrected_pixels"),
                        total)
                    .text());
  }
}
