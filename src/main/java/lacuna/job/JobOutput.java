package lacuna.job;

import java.util.function.Predicate;
import lacuna.image.LazyImage;
import lacuna.image.Xyczt;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordWriter;
import lacuna.job.task.JobContext;
import net.imglib2.Interval;
import org.jspecify.annotations.Nullable;

/**
 * One image that a job produces, such as the restored image or a mask, together with what is needed
 * to show it or to write it to a file.
 */
public final class JobOutput {
  public final LazyImage image;

  /** The record to store with the image, or null if its metadata is to stay as it is. */
  public final @Nullable JobRecord record;

  /**
   * Tests whether an interval may differ from the same interval of the input file. For a mask or an
   * error map, it tests whether the interval may hold anything but zeros. Writers use it to save
   * work on the other intervals.
   */
  public final Predicate<Interval> changed;

  public JobOutput(LazyImage image, @Nullable JobRecord record, Predicate<Interval> changed) {
    this.image = image;
    this.record = record;
    this.changed = changed;
  }

  /** Returns an output that has no record, and any part of which may have changed. */
  public static JobOutput plain(LazyImage image) {
    return new JobOutput(image, null, part -> true);
  }

  /** Returns a mask as an output. Its title is that of the image with a word appended. */
  public static JobOutput ofMask(LazyMask mask, LazyImage image, String word) {
    LazyMask anyChannel = mask.mergeChannels((int) mask.dimension(Xyczt.C));
    return new JobOutput(ImageViews.ofMask(mask, image, word), null, anyChannel::touches);
  }

  /** Returns the image with its whole record in its properties, as a window needs it. */
  public LazyImage declared(JobContext context) {
    return record == null
        ? image
        : new RecordWriter(image, record, context.inMemory()).withWholeRecord();
  }
}
