package lacuna.imagej.batch;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.imagej.MessageNumbers;
import lacuna.imagej.mask.MaskCoverage;
import lacuna.ops.DefectReport;
import lacuna.ops.Report;

/** What the summary says of one filled series. */
final class SeriesOutcome {
  final List<String> notes = new ArrayList<>();
  private final String output;
  private long filled;
  private boolean converged;
  private double estimatedRmse;

  SeriesOutcome(String output) {
    this.output = output;
  }

  void take(DefectReport found) {
    notes.add("Defects: " + (found.summary().isEmpty() ? "none" : found.summary()) + ".");
    notes.addAll(found.notes());
  }

  void take(Report report, ImagePlus image) {
    filled = report.unknownPixels();
    converged = report.converged();
    estimatedRmse = report.estimatedRmse().orElse(Double.NaN);
    double all =
        (double) image.getWidth() * image.getHeight() * image.getNSlices() * image.getNFrames();
    MaskCoverage.warning((double) filled, all).ifPresent(notes::add);
    notes.addAll(report.notes());
  }

  /** Sets the cells of a file's row, from its output to its message. */
  static void describe(List<SeriesOutcome> series, double seconds, List<String> row) {
    long filled = series.stream().mapToLong(one -> one.filled).sum();
    double squares =
        series.stream()
            .filter(one -> one.filled > 0)
            .mapToDouble(one -> one.filled * one.estimatedRmse * one.estimatedRmse)
            .sum();
    double rmse = Math.sqrt(squares / filled);
    Stream<String> notes = series.stream().flatMap(one -> one.notes.stream()).distinct();
    Stream<String> count =
        series.size() > 1
            ? Stream.of("It has " + series.size() + " series, each with its own result.")
            : Stream.empty();
    Collections.copy(
        row.subList(BatchSummaryCsv.OUTPUT, BatchSummaryCsv.OPTIONS),
        Arrays.asList(
            series.get(0).output,
            Long.toString(filled),
            Boolean.toString(series.stream().allMatch(one -> one.converged)),
            Double.isNaN(rmse) ? "" : MessageNumbers.rounded(rmse),
            MessageNumbers.rounded(seconds),
            Stream.concat(count, notes).collect(Collectors.joining(" "))));
  }
}
