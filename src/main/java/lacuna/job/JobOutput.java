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

/** An image that a job gives, with what a window or a file needs to take it in. */
public final class JobOutput {
  public final LazyImage image;

  /** The record to store with the image, or null if its metadata is to stay as it is. */
  public final @Nullable JobRecord record;

  /** Whether an interval may differ from the source's file or, in a mask or a map, from zero. */
  public final Predicate<Interval> changed;

  public JobOutput(LazyImage image, @Nullable JobRecord record, Predicate<Interval> changed) {
    this.image = image;
    this.record = record;
    this.changed = changed;
  }

  /** Returns an image that needs no record, and of which nothing else is known. */
  public static JobOutput plain(LazyImage image) {
    return new JobOutput(image, null, part -> true);
  }

  /** Returns a mask of an image, whose title gains a word. */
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
