package lacuna.job.record;

import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.io.FileNames;
import lacuna.io.ImageSequence;
import lacuna.io.RecordProperties;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.IntervalMasks;
import lacuna.job.mask.LazyMask;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Merges the records of an image sequence, whose files each have their own, into one record for the
 * whole stack.
 */
final class SequenceRecords {
  private SequenceRecords() {}

  static boolean isSequence(LazyImage image) {
    return !ImageSequence.members(image.metadata).isEmpty()
        && !image.metadata.properties.containsKey(RecordProperties.PREFIX + "format");
  }

  /**
   * Returns a record with the masks of all files, and the entries of the first that has a record.
   *
   * @param reader gives the record of one file's image
   */
  static JobRecord merge(LazyImage image, Function<LazyImage, JobRecord> reader) {
    Map<Interval, JobRecord> records = new LinkedHashMap<>();
    Map<String, String> entries = new LinkedHashMap<>();
    for (ImageSequence.Member member : ImageSequence.members(image.metadata)) {
      if (!member.properties.containsKey(RecordProperties.PREFIX + "format")
          && !Files.exists(RecordArchive.of(member.file))) {
        continue;
      }
      ImageMetadata own = new ImageMetadata();
      own.title = FileNames.name(member.file);
      own.file = member.file;
      own.properties.putAll(member.properties);
      JobRecord record = reader.apply(ImageViews.crop(image, member.place).with(own));
      records.put(member.place, record);
      record.entries.forEach(entries::putIfAbsent);
    }
    return entries.isEmpty()
        ? JobRecord.none(image)
        : new JobRecord(
            entries,
            join(image, records, record -> record.filled),
            join(image, records, record -> record.corrected));
  }

  private static LazyMask join(
      Interval image, Map<Interval, JobRecord> records, Function<JobRecord, LazyMask> mask) {
    return new LazyMask(
        image.dimensionsAsLongArray(),
        part -> {
          Mask.Builder joined = Mask.builder(part.dimensionsAsLongArray());
          records.forEach(
              (place, record) -> {
                Interval both = Intervals.intersect(place, part);
                if (!Intervals.isEmpty(both)) {
                  IntervalMasks.add(
                      mask.apply(record)
                          .in(Intervals.translateInverse(both, place.minAsLongArray())),
                      both,
                      joined,
                      part);
                }
              });
          return joined.build();
        });
  }
}
