package lacuna.job.output;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.io.AtomicFile;
import lacuna.io.FileNames;
import lacuna.io.FileSystemErrors;
import lacuna.io.ImageFormat;
import lacuna.io.ImageFormats;
import lacuna.job.JobOutput;
import lacuna.job.record.RecordArchive;
import lacuna.job.record.RecordWriter;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.job.task.Pass;
import lacuna.ops.Monitor;
import net.imglib2.util.Intervals;

/**
 * Writes one output of a job to a file, in the format that the file's extension names. The record
 * of filled pixels goes into the file if the format has room for it, and otherwise into a {@link
 * RecordArchive}.
 */
public final class OutputWriter {
  /** The heap that a part of a sink takes at most, roughly. */
  private static final long BYTES_PER_PART = 96 << 20;

  private OutputWriter() {}

  /**
   * Writes into a work folder, from which the commit moves the image to its target.
   *
   * @return the seconds that it took to put the record together, before anything was written
   */
  public static double write(JobOutput output, Path target, WorkFolder work, JobContext context) {
    long started = System.nanoTime();
    ImageFormat format = ImageFormats.forOutput(target, output.image);
    Path staged = work.stage(target);
    RecordWriter record =
        output.record == null
            ? null
            : new RecordWriter(output.image, output.record, context.part(0, 0.1));
    Optional<LazyImage> whole =
        record == null ? Optional.of(output.image) : record.withWholeRecord(format.propertyBytes());
    LazyImage image = whole.orElseGet(() -> Objects.requireNonNull(record).withoutMasks());
    double seconds = (double) (System.nanoTime() - started) / 1e9;
    // The name of a pass is that of its files in the journal.
    String name = "write-" + Integer.toHexString(FileNames.name(target).hashCode());
    AtomicLong read = new AtomicLong();
    ThreadLocal<Monitor> solePart = ThreadLocal.withInitial(() -> Monitor.NONE);
    LazyImage watched =
        image.map(
            image.type,
            block -> {
              Monitors.stopIfCancelled(context.monitor);
              solePart
                  .get()
                  .progress(
                      Math.min(
                          1,
                          (double) read.addAndGet(block.size())
                              / (double) Intervals.numElements(image)));
              return block;
            });
    try {
      ImageSink sink = format.sink(watched, staged, output.changed, context.log);
      int parts = IntStream.range(0, sink.stages()).map(sink::parts).sum();
      for (int stage = 0, done = 0; stage < sink.stages(); done += sink.parts(stage++)) {
        int current = stage;
        Pass.Step<Boolean> step =
            item -> {
              solePart.set(sink.parts(current) == 1 ? item.monitor : Monitor.NONE);
              return writePart(sink, current, item.index, target);
            };
        context
            .part(0.1, 1)
            .part((double) done / parts, (double) (done + sink.parts(stage)) / parts)
            .run(name + "-" + stage, sink.parts(stage), BYTES_PER_PART, step, Boolean::logicalAnd);
      }

    } finally {
      solePart.remove();
    }
    if (record != null && !whole.isPresent()) {
      context.once(name + "-archive", () -> writeArchive(record, staged, target));
      if (!format.isFolder()) {
        context.log.accept(
            "The record of filled pixels is in "
                + FileNames.name(RecordArchive.of(staged))
                + ". Keep that file beside the image.");
      }
    }
    return seconds;
  }

  private static boolean writePart(ImageSink sink, int stage, int part, Path target) {
    try {
      sink.writePart(stage, part);
      return true;
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(target, e);
    }
  }

  private static boolean writeArchive(RecordWriter record, Path staged, Path target) {
    try {
      AtomicFile.write(RecordArchive.of(staged), record::writeArchive);
      return true;
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(target, e);
    }
  }
}
