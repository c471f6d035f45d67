package lacuna.imagej.record;

import ij.ImagePlus;
import java.util.HashSet;
import java.util.Properties;
import java.util.Set;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.io.RecordProperties;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordReader;
import lacuna.job.record.RecordWriter;
import lacuna.ops.BadInputException;

/** The properties in which an open image holds its record. */
public final class WindowRecords {
  private WindowRecords() {}

  /** Replaces an image's record and its Info text by those of some metadata. */
  public static void store(ImageMetadata metadata, ImagePlus image) {
    Set<String> keys = new HashSet<>(metadata.properties.keySet());
    Properties present = image.getImageProperties();
    if (present != null) {
      keys.addAll(present.stringPropertyNames());
    }
    keys.stream()
        .filter(
            key -> key.startsWith(RecordProperties.PREFIX) || key.equals(RecordWriter.HIDE_INFO))
        .forEach(key -> image.setProp(key, metadata.properties.get(key)));
    image.setProperty("Info", metadata.info.isEmpty() ? null : metadata.info);
  }

  /** Returns an image's record, or refuses an image that has none. */
  public static JobRecord require(LazyImage image) {
    JobRecord record = RecordReader.read(image);
    if (record.isEmpty()) {
      throw new BadInputException(
          ('"' + image.metadata.title + "\" has no record of filled pixels.")
              + " Only Lacuna's results have one, and of ImageJ's own formats only TIFF keeps it.");
    }
    return record;
  }
}
