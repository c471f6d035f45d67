package lacuna.job.record;

import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.io.RecordProperties;
import lacuna.job.task.JobContext;

/**
 * Writes a {@link JobRecord} into the metadata of its image. The masks go there too if there is
 * room, and otherwise into a separate {@link RecordArchive}.
 */
public final class RecordWriter {
  static final String FILLED = "mask";
  static final String CORRECTED = "corrected_mask";
  static final String SIGNATURE = "signature";
  static final String SIZE = "size";

  /** ImageJ's property that keeps Show Info from listing all properties above the Info text. */
  public static final String HIDE_INFO = "HideInfo";

  private final LazyImage image;
  private final JobRecord record;
  private final Map<String, String> entries;
  private final Map<String, PackedMask> masks = new LinkedHashMap<>();

  /** Goes through the masks of an image's record, in passes of the context's journal. */
  public RecordWriter(LazyImage image, JobRecord record, JobContext context) {
    this.image = image;
    this.record = record;
    PackedMask filled = new PackedMask(record.filled, "record-filled", context.part(0, 0.5));
    PackedMask corrected =
        new PackedMask(record.corrected, "record-corrected", context.part(0.5, 1));
    masks.put(FILLED, filled);
    if (corrected.runs > 0) {
      masks.put(CORRECTED, corrected);
    }
    entries = new LinkedHashMap<>(record.entries);
    entries.put(SIZE, size(image));
    entries.put(
        SIGNATURE,
        context.once(
            "record-signature",
            () ->
                new PixelSignature(image)
                    .text(
                        (filled.runs > 0 ? filled : corrected)
                            .spreadPixels(PixelSignature.PATCHES))));
  }

  /** Returns an image's width, its height and its slices times its frames, such as "512x512x30". */
  static String size(LazyImage image) {
    return image.width() + "x" + image.height() + "x" + image.slices() * image.frames();
  }

  /** Returns the image with the whole record in its properties, as for a window. */
  public LazyImage withWholeRecord() {
    Map<String, String> all = new LinkedHashMap<>(entries);
    masks.forEach((key, mask) -> all.put(key, mask.text()));
    return declared(all);
  }

  /**
   * Returns the image with the whole record in its properties, if that takes at most so many bytes.
   */
  public Optional<LazyImage> withWholeRecord(long room) {
    if (room == 0 || masks.values().stream().anyMatch(mask -> mask.runs > PackedMask.MOST_RUNS)) {
      return Optional.empty();
    }
    LazyImage whole = withWholeRecord();
    return whole.metadata.properties.values().stream().mapToLong(String::length).sum() <= room
        ? Optional.of(whole)
        : Optional.empty();
  }

  /**
   * Returns the image with all of the record but its masks, which then need {@link #writeArchive}.
   */
  public LazyImage withoutMasks() {
    return declared(entries);
  }

  public void writeArchive(OutputStream out) throws IOException {
    RecordArchive.write(entries, masks, out);
  }

  private LazyImage declared(Map<String, String> all) {
    ImageMetadata metadata = image.metadata.copy();
    metadata.properties.keySet().removeIf(key -> key.startsWith(RecordProperties.PREFIX));
    StringBuilder info =
        new StringBuilder(
            metadata.info.isEmpty() || metadata.info.endsWith("\n")
                ? metadata.info
                : metadata.info + "\n");
    if (!metadata.properties.containsKey(HIDE_INFO)) {
      metadata.properties.forEach((key, value) -> info.append(infoLine(key, value)));
      metadata.properties.put(HIDE_INFO, "true");
    }
    // The Info text gains a paragraph for each job, and so is a history by itself.
    boolean hasHistory = metadata.info.contains(RecordProperties.PREFIX + "format");
    String paragraph =
        record.entries.entrySet().stream()
            .filter(entry -> !(hasHistory && entry.getKey().equals("history")))
            .map(
                entry -> RecordProperties.PREFIX + entry.getKey() + " = " + entry.getValue() + "\n")
            .collect(Collectors.joining());
    metadata.info = info + paragraph;
    all.forEach((key, value) -> metadata.properties.put(RecordProperties.PREFIX + key, value));
    return image.with(metadata);
  }

  /**
   * Returns the line for one of the user's own properties, which Show Info no longer lists by
   * itself. The quotes keep ImageJ's {@code getProp} from reading it.
   */
  private static String infoLine(String key, String value) {
    return key.matches("CurrentLUT|UniqueName|ShowInfo|Slice_Label|CompositeProjection")
        ? ""
        : '"'
            + key
            + "\": "
            + (value.length() < 80 ? value : "<" + value.length() + " characters>")
            + "\n";
  }
}
