package lacuna.job.record;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.Z;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import lacuna.image.LazyImage;
import lacuna.io.RecordProperties;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.IntervalMasks;
import lacuna.job.mask.LazyMask;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import org.jspecify.annotations.Nullable;

/** Reads the record that an image carries, and makes sure that it still fits the pixels. */
public final class RecordReader {
  /**
   * How the text of a Zarr, an MRC or a FITS file tells of a fill, also where it has no properties.
   */
  private static final Pattern MENTION =
      Pattern.compile("Lacuna([. ]|\\s\\S+: )filled|\"unknown_pixels\"");

  private final LazyImage image;
  private final Map<String, String> entries = new LinkedHashMap<>();
  private @Nullable RecordArchive archive;

  private RecordReader(LazyImage image) {
    this.image = image;
    image.metadata.properties.forEach(
        (key, value) -> {
          if (key.startsWith(RecordProperties.PREFIX)) {
            entries.put(key.substring(RecordProperties.PREFIX.length()), value);
          }
        });
  }

  /**
   * Returns an image's record, which is empty if Lacuna has never changed it.
   *
   * @throws BadInputException if it has one whose masks are lost, damaged or no longer in place
   */
  public static JobRecord read(LazyImage image) {
    return SequenceRecords.isSequence(image)
        ? SequenceRecords.merge(image, RecordReader::read)
        : new RecordReader(image).read();
  }

  /**
   * Returns the record for a new job to continue. If the masks cannot be used, it has none, and
   * says that it is incomplete.
   */
  public static JobRecord toContinue(LazyImage image, Consumer<String> log) {
    if (SequenceRecords.isSequence(image)) {
      return SequenceRecords.merge(image, member -> toContinue(member, log));
    }
    RecordReader reader = new RecordReader(image);
    try {
      return reader.read();
    } catch (BadInputException e) {
      log.accept(
          e.getMessage()
              + " The result's masks hold only this run's pixels, and its record says so.");
      return new JobRecord(reader.shortEntries(), LazyMask.none(image), LazyMask.none(image))
          .with(JobRecord.INCOMPLETE, "pixels that an earlier run filled are not in the mask");
    }
  }

  /** Returns whether an image's pixels are where they were when its record was written. */
  public static boolean isInPlace(LazyImage image) {
    RecordReader reader = new RecordReader(image);
    return reader.matches(image, reader.entries.getOrDefault(RecordWriter.SIGNATURE, ""));
  }

  private JobRecord read() {
    Path file = image.metadata.file;
    if (!entries.containsKey(RecordWriter.FILLED)
        && file != null
        && Files.isRegularFile(RecordArchive.of(file))) {
      archive = new RecordArchive(RecordArchive.of(file));
      entries.putAll(archive.entries());
    }
    if (!entries.containsKey("format")) {
      if (MENTION.matcher(image.metadata.info).find()) {
        throw refusal("its description tells of a fill, but the mask is not with it");
      }
      return JobRecord.none(image);
    } else if (!JobRecord.FORMAT.equals(entries.get("format"))) {
      throw refusal("it is from a later release of Lacuna, which this one cannot read");
    }
    LazyMask filled = mask(RecordWriter.FILLED);
    if (filled == null) {
      throw refusal(
          entries.containsKey(RecordWriter.SIGNATURE)
              ? "its mask was in a file beside it, whose name ends in lacuna-mask.zip. Put that back"
              : "the release that filled it stored no mask there");
    }
    LazyMask corrected = mask(RecordWriter.CORRECTED);
    JobRecord record =
        new JobRecord(
            shortEntries(),
            filled,
            corrected == null ? LazyMask.none(image) : corrected.minus(filled));
    String signature = entries.getOrDefault(RecordWriter.SIGNATURE, "");
    String size = RecordWriter.size(image);
    if (!entries.getOrDefault(RecordWriter.SIZE, size).equals(size)) {
      throw resized();
    } else if (matches(image, signature)) {
      return record;
    } else if (matches(ImageViews.flipRows(image), signature)) {
      // ImageJ turns FITS and MRC files upside down when it opens them.
      return record.moved(LazyMask::flipRows);
    }
    throw refusal(
        "its pixels have since been moved, or changed beyond recognition. Take the mask from the original result");
  }

  private boolean matches(LazyImage view, String signature) {
    return new PixelSignature(view).matches(bytes(signature));
  }

  private byte[] bytes(String base64) {
    try {
      return Base64.getDecoder().decode(base64);
    } catch (IllegalArgumentException e) {
      throw refusal("it is damaged");
    }
  }

  private Map<String, String> shortEntries() {
    Map<String, String> brief = new LinkedHashMap<>(entries);
    brief
        .keySet()
        .removeAll(
            Arrays.asList(
                RecordWriter.FILLED,
                RecordWriter.CORRECTED,
                RecordWriter.SIGNATURE,
                RecordWriter.SIZE));
    return brief;
  }

  private @Nullable LazyMask mask(String key) {
    String text = entries.get(key);
    LazyMask stored =
        text != null ? decoded(bytes(text)) : archive != null ? archive.mask(key) : null;
    return stored == null ? null : fitted(stored);
  }

  private LazyMask decoded(byte[] code) {
    Mask mask;
    try {
      mask = MaskCodec.decode(code);
    } catch (BadInputException e) {
      throw refusal("it is damaged");
    }
    long[] size = mask.dimensions();
    if (size.length <= AXES) {
      return LazyMask.of(mask);
    }
    // Releases up to 1.1.0 gave an RGB image with several channels an axis of colour, after y.
    LazyMask joined =
        LazyMask.of(
            IntervalMasks.reshape(mask, size[0], size[1], size[2] * size[3], size[4], size[5]));
    return size[2] > 1 && size[3] == 1 ? joined.rearrange(C, image.channels(), c -> c % 3) : joined;
  }

  /**
   * Lays a mask over the image, whose type and the name of whose one stack axis may have changed.
   */
  private LazyMask fitted(LazyMask stored) {
    LazyMask mask = stored;
    if (image.channels() == 3 * mask.dimension(C)) {
      mask = mask.repeatChannels(3);
    } else if (mask.dimension(C) == 3L * image.channels()) {
      mask = mask.mergeChannels(3);
    }
    if (Math.min(image.slices(), image.frames()) == 1
        && mask.dimension(image.slices() > 1 ? T : Z) > 1) {
      mask = mask.swapSlicesAndFrames();
    }
    for (int axis = 0; axis < AXES; axis++) {
      if (mask.dimension(axis) != image.dimension(axis) && (axis < C || mask.dimension(axis) > 1)) {
        throw resized();
      }
    }
    return mask;
  }

  private BadInputException resized() {
    return refusal("the image has since been cropped, resized or rearranged");
  }

  private BadInputException refusal(String reason) {
    return new BadInputException(
        "The record of filled pixels in \""
            + image.metadata.title
            + "\" cannot be used: "
            + reason
            + ".");
  }
}
