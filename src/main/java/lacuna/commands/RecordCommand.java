package lacuna.commands;

import java.util.Collections;
import lacuna.image.LazyImage;
import lacuna.imagej.record.WindowRecords;
import lacuna.job.mask.LazyMask;
import lacuna.job.record.JobRecord;
import org.jspecify.annotations.Nullable;

/** A command that works from the record of a result. */
abstract class RecordCommand extends ImageCommand {
  static final String MASK_HELP =
      "For an image that has lost its record: an image that is not zero at the filled pixels, as Show Filled Pixels gives it.";

  /**
   * Returns the source's record, or refuses a source that has none.
   *
   * @param mask marks the filled pixels in place of the record, if it is given
   */
  final JobRecord record(@Nullable Object mask) {
    LazyImage image = source().image;
    if (mask != null) {
      return JobRecord.none(image)
          .followedBy(
              Collections.singletonMap(JobRecord.METHODS, ""),
              marksOf("mask", mask),
              LazyMask.none(image));
    }
    JobRecord record = WindowRecords.require(image);
    if (record.entries.containsKey(JobRecord.INCOMPLETE)) {
      log(
          ("The record of \"" + image.metadata.title + "\" is incomplete: ")
              + (record.entries.get(JobRecord.INCOMPLETE) + "."));
    }
    return record;
  }
}
