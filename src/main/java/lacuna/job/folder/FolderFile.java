package lacuna.job.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import lacuna.image.LazyImage;
import lacuna.io.FileNames;
import lacuna.io.FileSystemErrors;
import lacuna.io.ImageSource;
import lacuna.job.Job;
import lacuna.job.JobResult;
import lacuna.job.MessageNumbers;
import lacuna.job.Refusals;
import lacuna.job.output.OutputWriter;
import lacuna.job.output.WorkFolder;
import lacuna.job.task.JobContext;
import lacuna.job.task.LocalTaskRunner;
import lacuna.ops.BadInputException;
import lacuna.ops.Report;
import org.jspecify.annotations.Nullable;

/** Does one file of a batch: runs the job on each of its series, and writes the results. */
final class FolderFile {
  private final Path file;
  private final FolderJob job;
  private final BatchOutputs outputs;
  private final @Nullable Path mask;
  private final SummaryRow row;
  private final Set<String> notes = new LinkedHashSet<>();
  private long filled;
  private double squaredErrors;
  private boolean converged = true;

  /** Takes the file's row, which has its options and the checksum of its inputs, to complete. */
  FolderFile(Path file, @Nullable Path mask, FolderJob job, BatchOutputs outputs, SummaryRow row) {
    this.file = file;
    this.mask = mask;
    this.job = job;
    this.outputs = outputs;
    this.row = row;
  }

  /** Does every series that it can, and then refuses the file if any has failed. */
  void run(ImageSource source, JobContext context) throws IOException {
    long start = System.nanoTime();
    int count = source.seriesCount();
    if (count > 1) {
      notes.add("It has " + count + " series, each with its own result.");
    }
    List<String> failures = new ArrayList<>();
    for (int series = 0; series < count; series++) {
      try {
        run(source, series, context.part((double) series / count, (series + 1.0) / count));
      } catch (BadInputException e) {
        failures.add((count > 1 ? "Series " + (series + 1) + ": " : "") + e.getMessage());
      }
    }
    if (!failures.isEmpty()) {
      throw new BadInputException(String.join(" ", failures));
    }
    double rmse = Math.sqrt(squaredErrors / (double) filled);
    row.set("output", FileNames.name(outputs.result(file, source.suffix(0))))
        .set("filled_pixels", filled)
        .set("converged", converged)
        .set("estimated_rmse", Double.isNaN(rmse) ? "" : MessageNumbers.rounded(rmse))
        .set("seconds", MessageNumbers.rounded((double) (System.nanoTime() - start) / 1e9))
        .set("message", String.join(" ", notes));
  }

  /**
   * A failure to write would hit every later file too, so it passes as it is, and ends the batch.
   */
  private void run(ImageSource source, int series, JobContext batch) throws IOException {
    String suffix = source.suffix(series);
    outputs.check(file, suffix);
    LazyImage image = source.read(series);
    Consumer<String> note = batch.log.andThen(notes::add);
    image.metadata.notes.forEach(note);
    Path target = outputs.result(file, suffix);
    try (WorkFolder work = new WorkFolder(target, true)) {
      boolean small = Job.isSmall(image);
      work.start(job.options(), small ? null : row.get("inputs"), true, batch.log);
      JobContext context =
          small ? batch.inMemory() : work.journalled(batch, new LocalTaskRunner(batch.threads));
      Refusals.guard(
          () -> {
            JobResult result =
                job.run(small ? image.inMemory() : image, mask, context.part(0, 0.9));
            take(result);
            write(result, suffix, work, context.part(0.9, 1).withLog(note));
            return result;
          });
      work.commit();
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(target, e);
    } catch (CancellationException | BadInputException | UncheckedIOException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new BadInputException("It failed with " + e + ".", e);
    }
  }

  private void write(JobResult result, String suffix, WorkFolder work, JobContext context) {
    OutputWriter.write(result.output(), outputs.result(file, suffix), work, context.part(0, 0.8));
    OutputWriter.write(
        result.filledMask(), outputs.filledMask(file, suffix), work, context.part(0.8, 0.9));
    Path corrected = outputs.correctedMask(file, suffix);
    work.outdate(corrected);
    result
        .correctedMask()
        .ifPresent(image -> OutputWriter.write(image, corrected, work, context.part(0.9, 1)));
  }

  private void take(JobResult result) {
    long pixels = result.census().pixels();
    filled += pixels;
    result
        .repair()
        .ifPresent(
            repair -> {
              notes.add(
                  "Defects: " + (repair.summary().isEmpty() ? "none" : repair.summary()) + ".");
              notes.addAll(repair.notes());
            });
    result.census().coverageWarning().ifPresent(notes::add);
    Report report = result.report().orElse(null);
    if (report != null && (pixels > 0 || !result.repair().isPresent())) {
      converged &= report.converged();
      squaredErrors +=
          pixels == 0
              ? 0
              : (double) pixels * Math.pow(report.estimatedRmse().orElse(Double.NaN), 2);
      notes.addAll(report.notes());
    }
  }
}
