package lacuna.job.record;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.job.mask.LazyMask;
import lacuna.ops.Version;
import net.imglib2.Interval;

/**
 * What Lacuna has done to an image: a description of the last job, the history of the earlier ones,
 * and the pixels that any of them has filled or corrected. Immutable. {@link RecordReader} and
 * {@link RecordWriter} store it as properties whose keys start with "Lacuna.", in format 1.
 */
public final class JobRecord {
  static final String FORMAT = "1";

  /** The entry that says which invented pixels the masks lack, if any. */
  public static final String INCOMPLETE = "incomplete";

  /** The entry that has the paragraph for a paper, on this job and all earlier ones. */
  public static final String METHODS = "methods";

  /** The entries that a job passes on to all later ones. */
  private static final List<String> LASTING = Arrays.asList("texture", INCOMPLETE);

  /** The short entries, by their keys without the prefix. There are none for an untouched image. */
  public final Map<String, String> entries;

  /** The pixels that any job has invented. */
  public final LazyMask filled;

  /** The measured pixels whose gain or offset any job has corrected, and none has filled. */
  public final LazyMask corrected;

  JobRecord(Map<String, String> entries, LazyMask filled, LazyMask corrected) {
    this.entries = Collections.unmodifiableMap(entries);
    this.filled = filled;
    this.corrected = corrected;
  }

  /** Returns the record of an image that Lacuna has never changed. */
  public static JobRecord none(Interval image) {
    return new JobRecord(Collections.emptyMap(), LazyMask.none(image), LazyMask.none(image));
  }

  public boolean isEmpty() {
    return entries.isEmpty();
  }

  /** Returns the paragraph for a paper on all that was done to the image, or nothing. */
  public String methods() {
    return entries.containsKey(INCOMPLETE)
        ? jobsInWords() + " The record is incomplete: " + entries.get(INCOMPLETE) + "."
        : jobsInWords();
  }

  private String jobsInWords() {
    if (isEmpty() || entries.containsKey(METHODS)) {
      return entries.getOrDefault(METHODS, "");
    }
    // Releases up to 1.1.0 stored no paragraph.
    return ("The image was processed with Lacuna " + entries.get("version"))
        + Stream.of("defects", "method", "parameters", "filled", "corrected", "texture")
            .filter(entries::containsKey)
            .map(key -> key + ": " + entries.get(key))
            .collect(Collectors.joining("; ", " (", ")."));
  }

  /** Returns the record after one more job, given that job's own entries and pixels. */
  public JobRecord followedBy(Map<String, String> job, LazyMask jobFilled, LazyMask jobCorrected) {
    Map<String, String> all = new LinkedHashMap<>();
    all.put("format", FORMAT);
    all.put("version", Version.number());
    all.putAll(job);
    if (isEmpty()) {
      return new JobRecord(all, jobFilled, jobCorrected);
    }
    LASTING.stream()
        .filter(entries::containsKey)
        .forEach(key -> all.putIfAbsent(key, entries.get(key)));
    all.put(
        METHODS,
        jobsInWords() + " " + job.getOrDefault(METHODS, "").replaceFirst(" was ", " was then "));
    String last =
        "Lacuna " + entries.getOrDefault("version", "") + ": " + entries.getOrDefault("macro", "");
    all.put("history", (entries.getOrDefault("history", "") + " " + last).trim());
    LazyMask allFilled = filled.union(jobFilled);
    return new JobRecord(all, allFilled, corrected.union(jobCorrected).minus(allFilled));
  }

  /** Returns the record of an image whose planes or channels have been rearranged. */
  public JobRecord moved(UnaryOperator<LazyMask> move) {
    return new JobRecord(entries, move.apply(filled), move.apply(corrected));
  }

  /** Returns this record with one more entry. */
  public JobRecord with(String key, String value) {
    Map<String, String> all = new LinkedHashMap<>(entries);
    all.put(key, value);
    return new JobRecord(all, filled, corrected);
  }
}
