package lacuna.job.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import lacuna.image.LazyImage;
import lacuna.io.FileSystemErrors;
import lacuna.io.ImageSource;
import lacuna.job.Job;
import lacuna.job.JobResult;
import lacuna.job.MethodsParagraph;
import lacuna.job.Refusals;
import lacuna.job.mask.ImageViews;
import lacuna.job.output.OutputWriter;
import lacuna.job.output.WorkFolder;
import lacuna.job.plate.Camera;
import lacuna.job.plate.CameraSurvey;
import lacuna.job.plate.ImageGroups;
import lacuna.job.search.DefectRepair;
import lacuna.job.task.JobContext;
import lacuna.job.task.LocalTaskRunner;
import lacuna.ops.BadInputException;
import lacuna.ops.Report;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * Processes one file of a batch. It runs the job on each series of the file, writes the results,
 * and fills in the file's row of the summary.
 */
final class FolderFile {
  private final Path file;
  private final @Nullable Path mask;
  private final FolderJob job;
  private final CameraSurvey survey;
  private final BatchOutputs outputs;
  private final SummaryRow row;
  private final Set<String> notes = new LinkedHashSet<>();
  private double squaredErrors;

  private boolean converged = true;

  /** Takes the file's row, which has its options and the checksum of its inputs, to complete. */
  FolderFile(
      Path file,
      @Nullable Path mask,
      FolderJob job,
      CameraSurvey survey,
      BatchOutputs outputs,
      SummaryRow row) {
    this.file = file;
    this.mask = mask;
    this.job = job;
    this.survey = survey;
    this.outputs = outputs;
    this.row = row;
  }

  /** Does every series that it can, and then refuses the file if any has failed. */
  void run(ImageSource source, BatchMethods methods, JobContext context) throws IOException {
    long start = System.nanoTime();
    int count = source.seriesCount();
    if (count > 1) {
      notes.add("It has " + count + " series, each with its own result.");
    }
    List<String> failures = new ArrayList<>();
    BadInputException last = null;
    for (int series = 0; series < count; series++) {
      try {
        JobResult result =
            run(source, series, context.part((double) series / count, (series + 1.0) / count));
        methods.add(MethodsParagraph.of(result));
      } catch (BadInputException e) {
        failures.add((count > 1 ? "Series " + (series + 1) + ": " : "") + e.getMessage());
        last = e;
      }
    }
    if (last != null) {
      throw count == 1 ? last : new BadInputException(String.join(" ", failures), last);
    }
    row.set("output", outputs.name(file, source.suffix(0)))
        .set("images", count)
        .set("converged", converged)
        .set("estimated_rmse", Math.sqrt(squaredErrors / row.number("filled_pixels")))
        .set("seconds", (double) (System.nanoTime() - start) / 1e9)
        .set("message", String.join(" ", notes));
  }

  /**
   * A failure to write would hit every later file too, so it passes as it is, and ends the batch.
   */
  private JobResult run(ImageSource source, int series, JobContext batch) throws IOException {
    String suffix = source.suffix(series);
    outputs.check(file, suffix);
    LazyImage stored = source.read(series);
    Consumer<String> note = batch.log.andThen(notes::add);
    stored.metadata.notes.forEach(note);
    Path target = outputs.result(file, suffix);
    try (WorkFolder work = new WorkFolder(target, true)) {
      boolean small = Job.isSmall(stored);
      work.start(job.options(), small ? null : row.get("inputs"), true, batch.log);
      JobContext context =
          small ? batch.inMemory() : work.journalled(batch, new LocalTaskRunner(batch.threads));
      JobResult done =
          Refusals.guard(
              () -> {
                JobResult result =
                    plan(small ? stored.inMemory() : stored, context).run(context.part(0, 0.9));
                result.messages().forEach(batch.log);
                take(result, series == 0);
                write(result, suffix, work, context.part(0.9, 1).withLog(note));
                return result;
              });
      work.commit();
      return done;
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(target, e);
    } catch (CancellationException | BadInputException | UncheckedIOException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new BadInputException("It failed with " + e + ".", e);
    }
  }

  private Job plan(LazyImage image, JobContext context) {
    Job planned = job.plan(image, mask, context);
    Optional<Camera> camera = survey.cameraOf(file, image);
    if (survey.covers(ImageGroups.of(file, image))) {
      row.set("camera", camera.map(own -> own.mapName).orElse(SummaryRow.OTHER_CAMERA));
    }
    return camera.map(planned::withCamera).orElse(planned);
  }

  private void write(JobResult result, String suffix, WorkFolder work, JobContext context) {
    OutputWriter.write(result.output(), outputs.result(file, suffix), work, context.part(0, 0.8));
    if (job.kind() != FolderJob.Kind.DRY_RUN) {
      OutputWriter.write(
          result.filledMask(), outputs.filledMask(file, suffix), work, context.part(0.8, 0.9));
      Path corrected = outputs.correctedMask(file, suffix);
      work.outdate(corrected);
      result
          .correctedMask()
          .ifPresent(image -> OutputWriter.write(image, corrected, work, context.part(0.9, 1)));
    }
  }

  /**
   * Adds a series to the row. The first one also stands for the file in the triage and the report.
   */
  private void take(JobResult result, boolean first) {
    LazyImage image = ImageViews.directColour(result.source());
    long pixels = result.census().pixels();
    row.add("filled_pixels", pixels);
    row.add("corrected_pixels", result.correctedPixels());
    row.add("pixels", Intervals.numElements(image) / image.channels());
    result.repair().ifPresent(this::take);
    result.census().coverageWarning().ifPresent(notes::add);
    Report report = result.report().orElse(null);
    if (pixels > 0 || job.kind() == FolderJob.Kind.FILL) {
      converged &= report == null || report.converged();
      double error = report == null ? Double.NaN : report.estimatedRmse().orElse(Double.NaN);
      squaredErrors += pixels == 0 ? 0 : (double) pixels * error * error;
      notes.addAll(report == null ? Collections.emptyList() : report.notes());
    }
    if (first) {
      FieldStatistics field = new FieldStatistics(image);
      row.set("group", ImageGroups.of(file, result.source()))
          .set("mean", field.mean)
          .set("contrast", field.contrast)
          .set("clipped_share", field.clipped);
      row.set("striped", result.looksStriped());
      RepairSite.largest(result).ifPresent(site -> row.set("largest", site));
      RepairSite.leastCertain(result).ifPresent(site -> row.set("least_certain", site));
    }
  }

  private void take(DefectRepair repair) {
    repair.counts.forEach(row::add);
    row.add("defects", repair.counts.values().stream().mapToLong(Long::longValue).sum());
    notes.add("Defects: " + (repair.summary().isEmpty() ? "none" : repair.summary()) + ".");
    notes.addAll(repair.notes());
  }
}
