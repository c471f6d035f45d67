package lacuna.job;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import lacuna.detect.DefectKind;
import lacuna.image.LazyImage;
import lacuna.job.record.JobRecord;
import lacuna.job.search.DefectRepair;
import lacuna.ops.Method;
import lacuna.ops.Report;
import lacuna.ops.Version;
import net.imglib2.util.Intervals;

/**
 * What jobs have done, as a paragraph for the methods section of a paper. Paragraphs add up, so one
 * can cover all files of a folder or all strokes of the brush. Immutable.
 *
 * <p>{@link JobRecord#methods} gives the text for all that was ever done to one image.
 */
public final class MethodsParagraph implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The value of a setting that was not the same in all jobs. */
  private static final String VARIED = "varied";

  /** The settings that have a sentence of their own. */
  private static final List<String> SPELLED_OUT = Arrays.asList("denoise", "noise", "texture");

  private final TreeSet<String> methods = new TreeSet<>();
  private final LinkedHashSet<String> estimators = new LinkedHashSet<>();
  private final LinkedHashMap<String, String> searchSettings = new LinkedHashMap<>();
  private final LinkedHashMap<String, String> fillSettings = new LinkedHashMap<>();

  /** The number of findings that were taken, by the key of each kind that was sought. */
  private final TreeMap<String, Long> defects = new TreeMap<>();

  /** Whole sentences on what else was done. */
  private final LinkedHashSet<String> remarks = new LinkedHashSet<>();

  private long images;
  private long pixels;
  private long marked;
  private long corrected;
  private long accepted;
  private long rejected;
  private long added;
  private boolean denoised;

  /** The images from which stripes were removed, and the sentences on the last such job. */
  private long striped;

  private String stripes = "";

  private MethodsParagraph() {}

  /** Describes one job, without those that were run on its image before. */
  public static MethodsParagraph of(JobResult result) {
    MethodsParagraph paragraph = new MethodsParagraph();
    paragraph.images = 1;
    paragraph.pixels = pixelsOf(result.source);
    paragraph.marked = result.census.pixels();
    paragraph.corrected = result.correctedPixels;
    result.repair().ifPresent(repair -> paragraph.addSearch(repair, result.job));
    result.report().ifPresent(paragraph::addFill);
    if (result.stripes != null) {
      paragraph.stripes = result.stripes.methods();
      paragraph.striped = result.stripes.isStriped() ? 1 : 0;
    }
    if (result.job.insertion != null) {
      paragraph.remarks.add(
          "The filled pixels include inserted planes: " + result.job.insertion.inWords() + ".");
    }
    return paragraph;
  }

  private static long pixelsOf(LazyImage image) {
    return Intervals.numElements(image) / image.channels();
  }

  private void addSearch(DefectRepair repair, Job job) {
    defects.putAll(repair.counts);
    accepted = repair.accepted;
    rejected = repair.rejected;
    added = repair.settings.decisions().added.size();
    searchSettings.putAll(repair.settings.inWords());
    if (job.camera != null) {
      remarks.add(
          "The defects include fixed ones of the camera, which were found in a sample of the folder's images and taken in every image from that camera.");
    }
    if (job.marked != null) {
      remarks.add("The filled pixels include areas that were marked in addition to the findings.");
    }
  }

  private void addFill(Report report) {
    methods.add(report.method().key());
    estimators.addAll(report.estimators().keySet());
    Map<String, Object> parameters = report.parameters();
    parameters.forEach(
        (key, value) ->
            fillSettings.put(
                key,
                value instanceof Double
                    ? MessageNumbers.rounded((Double) value)
                    : value.toString()));
    fillSettings.keySet().removeAll(SPELLED_OUT);
    denoised = Boolean.TRUE.equals(parameters.get("denoise"));
    if (marked > 0 && Boolean.TRUE.equals(parameters.get("noise"))) {
      remarks.add(
          "Synthetic noise like that of their surroundings was added to the filled pixels.");
    }
    if (marked > 0 && parameters.containsKey("texture")) {
      remarks.add("The fill is texture that was copied from other parts of the image.");
    }
  }

  /** Returns the paragraph for the images of this and another one. */
  public MethodsParagraph plus(MethodsParagraph other) {
    MethodsParagraph sum = new MethodsParagraph();
    sum.add(this);
    sum.add(other);
    return sum;
  }

  private void add(MethodsParagraph part) {
    methods.addAll(part.methods);
    estimators.addAll(part.estimators);
    remarks.addAll(part.remarks);
    BinaryOperator<String> common = (ours, theirs) -> ours.equals(theirs) ? ours : VARIED;
    part.searchSettings.forEach((key, value) -> searchSettings.merge(key, value, common));
    part.fillSettings.forEach((key, value) -> fillSettings.merge(key, value, common));
    part.defects.forEach((kind, count) -> defects.merge(kind, count, Long::sum));
    stripes =
        part.striped > 0 || (striped == 0 && !part.stripes.isEmpty()) ? part.stripes : stripes;
    striped += part.striped;
    images += part.images;
    pixels += part.pixels;
    marked += part.marked;
    corrected += part.corrected;
    accepted += part.accepted;
    rejected += part.rejected;
    added += part.added;
    denoised = denoised || part.denoised;
  }

  /** Returns this paragraph for jobs on parts of one image, which filled so many pixels in all. */
  public MethodsParagraph inOneImage(LazyImage image, long filled) {
    MethodsParagraph whole = plus(new MethodsParagraph());
    whole.images = 1;
    whole.pixels = pixelsOf(image);
    whole.marked = filled;
    return whole;
  }

  /**
   * Returns this paragraph with other figures. Its lists are sorted, so that it does not depend on
   * the order in which its parts were added.
   *
   * @param counts gives the number of defects by the key of their kind
   */
  public MethodsParagraph withTotals(
      long imageCount,
      long allPixels,
      long filled,
      long correctedPixels,
      ToLongFunction<String> counts) {
    MethodsParagraph whole = plus(new MethodsParagraph());
    whole.images = imageCount;
    whole.pixels = allPixels;
    whole.marked = filled;
    whole.corrected = correctedPixels;
    whole.defects.replaceAll((kind, count) -> counts.applyAsLong(kind));
    whole.estimators.clear();
    whole.estimators.addAll(new TreeSet<>(estimators));
    whole.remarks.clear();
    whole.remarks.addAll(new TreeSet<>(remarks));
    whole.fillSettings.clear();
    whole.fillSettings.putAll(new TreeMap<>(fillSettings));
    return whole;
  }

  /** Returns this paragraph with one more sentence. */
  public MethodsParagraph with(String sentence) {
    MethodsParagraph longer = plus(new MethodsParagraph());
    longer.remarks.add(sentence);
    return longer;
  }

  /** Returns the paragraph, as one line of plain text. */
  public String text() {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        (images == 1 ? "The image was" : images + " images were")
            + (" processed with Lacuna " + Version.number() + "."));
    if (!searchSettings.isEmpty()) {
      addSearchSentences(sentences);
    }
    if (!stripes.isEmpty()) {
      if (images > 1 && striped > 0) {
        sentences.add(
            ("Stripes were found in " + striped + " of them, and the others were not changed.")
                + " Each result records its own correction. For the last, that reads:");
      }
      sentences.add(stripes);
    } else if (methods.isEmpty()) {
      sentences.add("A mask was made of " + amount(marked) + ", and no pixel was changed.");
    } else {
      addFillSentences(sentences);
    }
    return String.join(" ", sentences);
  }

  private void addSearchSentences(List<String> sentences) {
    sentences.add(
        "Defects were sought automatically (kinds: "
            + (String.join(", ", defects.keySet()) + "; " + listed(searchSettings) + ")."));
    List<String> decisions = new ArrayList<>();
    if (rejected > 0) {
      decisions.add("rejected " + MessageNumbers.count(rejected, "finding"));
    }
    if (accepted > 0) {
      decisions.add("accepted " + MessageNumbers.count(accepted, "less certain finding"));
    }
    if (added > 0) {
      decisions.add("marked " + MessageNumbers.count(added, "further area") + " by hand");
    }
    if (!decisions.isEmpty()) {
      sentences.add("The user " + joined(decisions) + ".");
    }
    String found = DefectKind.inWords(defects);
    sentences.add(
        found.isEmpty()
            ? "No defect was taken."
            : "The findings that were taken are " + found + ".");
  }

  private void addFillSentences(List<String> sentences) {
    if (corrected > 0) {
      sentences.add(
          "In " + amount(corrected) + ", the measured value was corrected for gain or offset.");
    }
    if (marked == 0) {
      sentences.add("No pixel was filled.");
    } else {
      List<String> cited = estimators.stream().map(Citations::of).collect(Collectors.toList());
      boolean blended = methods.size() == 1 && cited.size() > 1;
      sentences.add(
          ("In " + amount(marked) + ", the value was replaced by an estimate")
              + (" (method: " + String.join(", ", methods) + "; " + listed(fillSettings) + ")."));
      sentences.add(
          "The estimates came from "
              + (blended ? "a blend of " : "")
              + joined(cited)
              + (blended && methods.contains(Method.AUTO.key())
                  ? ", weighted by cross-validation on known pixels."
                  : "."));
    }
    sentences.addAll(remarks);
    sentences.add(denoised ? "All other pixels were denoised too." : "No other pixel was changed.");
  }

  private String amount(long count) {
    return MessageNumbers.count(count, "pixel")
        + (" (" + MessageNumbers.rounded(100.0 * count / pixels) + "%)");
  }

  private static String listed(Map<String, String> settings) {
    return settings.entrySet().stream()
        .map(setting -> setting.getKey() + ": " + setting.getValue())
        .collect(Collectors.joining("; "));
  }

  private static String joined(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }
}
