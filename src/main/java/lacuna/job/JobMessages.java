package lacuna.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.image.LazyImage;
import lacuna.job.fill.FillTotals;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.mask.MaskCensus;
import lacuna.job.search.DefectRepair;
import lacuna.ops.Report;

/** Tells the user what a job has done, in sentences for the Log window or the terminal. */
public final class JobMessages {
  /**
   * With more channels than this, only the report and the record give each one's expected error.
   */
  private static final int MOST_CHANNELS = 8;

  private final JobResult result;
  private final String title;
  private final List<String> lines = new ArrayList<>();

  private JobMessages(JobResult result) {
    this.result = result;
    title = '"' + result.source.metadata.title + '"';
  }

  static List<String> of(JobResult result) {
    JobMessages messages = new JobMessages(result);
    result.repair().ifPresent(messages::addSearch);
    Optional.ofNullable(result.filled).ifPresent(filled -> messages.addFill(filled.totals));
    result.stripes().ifPresent(messages::addStripes);
    if (result.looksStriped) {
      messages.lines.add(
          messages.title
              + " looks striped. A repair leaves stripes; Remove Stripes (the verb destripe) takes them out.");
    }
    messages.lines.addAll(result.notes);
    return messages.lines;
  }

  private void addStripes(StripeRemoval stripes) {
    lines.add(
        stripes.isStriped()
            ? "Removed "
                + stripes.directionInWords()
                + " from "
                + title
                + ": "
                + stripes.changeInWords()
                + "."
            : stripes.absenceInWords() + ", so " + title + " is unchanged.");
  }

  private void addSearch(DefectRepair repair) {
    lines.add(
        ("Found "
                + MessageNumbers.count(
                    result.census.pixels() + result.correctedPixels, "defective pixel")
                + " in "
                + title)
            + (result.source.planeCount() > ImageShapes.colours(result.source)
                ? ", over all planes"
                : "")
            + (result.job.marked == null ? "" : ", counting those that you added")
            + (repair.summary().isEmpty() ? "." : ": " + repair.summary() + "."));
    lines.addAll(repair.notes());
  }

  private void addFill(FillTotals totals) {
    Report report = totals.report;
    String filled = "Filled " + MessageNumbers.count(result.census.pixels(), "pixel");
    if (result.job.insertion != null) {
      lines.add(
          "Inserted "
              + result.job.insertion.inWords()
              + ", which makes "
              + ImageShapes.inWords(result.source)
              + ".");
    }
    if (result.repair == null) {
      lines.add(filled(result, report.method().key()));
      result.census.coverageWarning().ifPresent(lines::add);
      report.choice().ifPresent(choice -> lines.add("auto chose " + choice + "."));
    } else {
      lines.add(
          filled
              + " with "
              + report.method().key()
              + (result.correctedPixels == 0
                  ? "."
                  : ", and corrected " + result.correctedPixels + "."));
    }
    expectedError(result)
        .ifPresent(
            error -> lines.add("Expected error of the filled pixels (RMSE): " + error + "."));
    if (result.repair == null || result.census.pixels() > 0) {
      lines.addAll(report.notes());
    }
    if (totals.withCoarseFill > 0) {
      lines.add(
          ("In "
                  + MessageNumbers.count(totals.withCoarseFill, "block")
                  + ", a coarse fill stood in for the rest of a wide hole,")
              + " which can leave faint seams. A larger block, with more memory, solves it whole.");
    }
  }

  /**
   * Returns a sentence on how much of the source was filled, so that a reversed mask is noticed.
   */
  public static String filled(JobResult result, String methods) {
    MaskCensus census = result.census;
    return ("Filled "
            + MessageNumbers.count(census.pixels(), "pixel")
            + " ("
            + MessageNumbers.rounded(100 * census.share())
            + "%)")
        + (" of \"" + result.source.metadata.title + "\" with " + methods)
        + (census.whereInWords(ImageShapes.colours(ImageViews.directColour(result.source))) + ".");
  }

  /**
   * Returns words such as "3.2 grey levels, 1.1 times the noise", for each channel that was filled.
   */
  public static Optional<String> expectedError(JobResult result) {
    Report report = result.report().orElse(null);
    if (report == null || !report.estimatedRmse().isPresent() || result.census.pixels() == 0) {
      return Optional.empty();
    }
    LazyImage image = ImageViews.directColour(result.source);
    double[] errors = JobFacts.errorsByChannel(result, report);
    if (ImageShapes.channels(image) == 1 || errors.length > MOST_CHANNELS) {
      return Optional.of(
          inWords(report.estimatedRmse().getAsDouble(), image, result.marked, errors.length / 2));
    }
    return Optional.of(
        IntStream.range(0, errors.length)
            .filter(result.census::hasChannel)
            .mapToObj(
                c -> "in channel " + (c + 1) + ", " + inWords(errors[c], image, result.marked, c))
            .collect(Collectors.joining("; ")));
  }

  private static String inWords(double rmse, LazyImage image, LazyMask filled, int channel) {
    String unit = MessageNumbers.unit(image);
    double noise = new NoiseLevel(image, filled, channel).deviation;
    return MessageNumbers.rounded(rmse)
        + " "
        + unit
        + (noise > 0 ? String.format(Locale.ROOT, ", %.1f times the noise", rmse / noise) : "");
  }
}
