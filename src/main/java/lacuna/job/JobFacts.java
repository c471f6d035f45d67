package lacuna.job;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import lacuna.job.fill.FillTotals;
import lacuna.job.mask.ImageViews;
import lacuna.job.record.JobRecord;
import lacuna.ops.Report;

/**
 * Lists what a job has done as keys and values. There are two such lists: one for the JSON file
 * that {@code --report} writes, and one for the {@link JobRecord}, which is stored in the result's
 * metadata.
 */
public final class JobFacts {
  /** The method of a job that removes stripes. */
  private static final String DESTRIPE = "destripe";

  private JobFacts() {}

  private static String inWords(Map<String, Object> parameters) {
    return parameters.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + entry.getValue())
        .collect(Collectors.joining(" "));
  }

  /**
   * Returns the entries of the JSON report. The values are strings, numbers, booleans, and lists
   * and maps of those.
   */
  public static Map<String, Object> forReport(JobResult result) {
    Map<String, Object> facts = new LinkedHashMap<>();
    if (result.stripes != null) {
      facts.put("method", DESTRIPE);
      facts.put("parameters", result.stripes.parameters());
      facts.put("unknown_pixels", 0L);
      facts.put("corrected_pixels", result.correctedPixels);
      facts.put("stripes", result.stripes.facts());
    } else if (result.filled == null) {
      facts.put("marked_pixels", result.census.pixels());
    } else {
      FillTotals totals = result.filled.totals;
      Report report = totals.report;
      facts.put("method", report.method().key());
      facts.put("parameters", report.parameters());
      facts.put("unknown_pixels", result.census.pixels());
      facts.put("iterations", report.iterations());
      facts.put("converged", report.converged());
      report.choice().ifPresent(choice -> facts.put("choice", choice));
      if (report.estimatedRmse().isPresent()) {
        facts.put("estimated_rmse", report.estimatedRmse().getAsDouble());
        facts.put(
            "estimated_rmse_by_channel",
            Arrays.stream(errorsByChannel(result, report)).boxed().collect(Collectors.toList()));
      }
      facts.put("blocks", result.filled.blocks);
      facts.put("blocks_solved", totals.solved);
      facts.put("blocks_with_overlap", totals.withOverlap);
      facts.put("blocks_with_coarse_guide", totals.withCoarseFill);
    }
    if (result.repair != null) {
      facts.put("defects", result.repair.counts);
      facts.put("left", result.repair.left);
      if (result.filled != null) {
        facts.put("corrected_pixels", result.correctedPixels);
      }
    }
    facts.put(JobRecord.METHODS, result.record().methods());
    return facts;
  }

  /** Returns the expected error of each of the image's channels, or 0 where nothing was filled. */
  static double[] errorsByChannel(JobResult result, Report report) {
    return Arrays.copyOf(
        report.estimatedRmseByChannel(), ImageViews.directColour(result.source).channels());
  }

  /**
   * Returns the entries that this job adds to the record, without those of earlier jobs on the same
   * image.
   */
  public static Map<String, String> forRecord(JobResult result) {
    Map<String, String> entries = new LinkedHashMap<>();
    Report report = result.report().orElse(null);
    if (report != null) {
      entries.put("method", report.method().key());
      entries.put("parameters", inWords(report.parameters()));
      entries.put("filled", Long.toString(result.census.pixels()));
    }
    StripeRemoval stripes = result.stripes;
    if (stripes != null) {
      entries.put("method", DESTRIPE);
      entries.put("parameters", inWords(stripes.parameters()));
      entries.put("filled", "0");
      entries.put("corrected", Long.toString(result.correctedPixels));
      entries.put(
          "stripes",
          stripes.isStriped()
              ? stripes.directionInWords() + "; " + stripes.changeInWords()
              : "none");
    }
    entries.put("macro", result.job.macro);
    if (report != null) {
      report.choice().ifPresent(choice -> entries.put("choice", choice));
      if (report.estimatedRmse().isPresent()) {
        entries.put("estimated_rmse", Float.toString((float) report.estimatedRmse().getAsDouble()));
        entries.put(
            "estimated_rmse_by_channel",
            Arrays.stream(errorsByChannel(result, report))
                .mapToObj(error -> Float.toString((float) error))
                .collect(Collectors.joining(" ")));
      }
      if (report.parameters().containsKey("texture")) {
        entries.put("texture", "copied from other parts of the image");
      }
    }
    if (result.repair != null) {
      if (result.job.camera != null) {
        entries.put("camera", result.job.camera.mapName);
      }
      entries.put("defects", result.repair.summary().isEmpty() ? "none" : result.repair.summary());
      if (report != null) {
        entries.put("corrected", Long.toString(result.correctedPixels));
      }
    }
    entries.put(JobRecord.METHODS, MethodsParagraph.of(result).text());
    return entries;
  }
}
