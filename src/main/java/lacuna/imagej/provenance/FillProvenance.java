package lacuna.imagej.provenance;

import ij.ImagePlus;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import lacuna.ops.Report;
import lacuna.ops.Version;
import org.jspecify.annotations.Nullable;

/**
 * Declares in an image's metadata which of its pixels are invented, and how. ImageJ saves all of it
 * in a TIFF.
 *
 * <p>Format 1: the properties {@code Lacuna.format}, {@code .version}, {@code .method}, {@code
 * .parameters}, {@code .filled} and {@code .macro} describe the last fill, and {@code Lacuna.mask}
 * holds the pixels of all fills, as {@link MaskCodec} writes them. Each fill also appends its
 * description to the Info text, which so holds the whole history. {@code Lacuna.texture} is set
 * once any fill has copied texture.
 *
 * <p>A repair adds {@code Lacuna.defects}, with the count of each kind, and {@code .corrected}, the
 * number of pixels whose shadow or gain it divided out. {@code Lacuna.corrected_mask} holds such
 * pixels of all repairs. They are measured data, and so are no part of {@code Lacuna.mask}.
 */
public final class FillProvenance {
  private static final String PREFIX = "Lacuna.";
  private static final String FORMAT = "1";
  private static final String KEYS =
      "format version method parameters filled macro choice estimated_rmse texture mask defects corrected corrected_mask";
  private static final String MASK = PREFIX + "mask";
  private static final String CORRECTED_MASK = PREFIX + "corrected_mask";
  private static final String HIDE_INFO = "HideInfo";
  private static final String TEXTURE = PREFIX + "texture";

  /** ImageJ holds several copies of the metadata while it saves, at two bytes a character. */
  private static final int LONGEST_MASK = 1 << 24;

  private FillProvenance() {}

  /** Declares a fill in its result, which still has the metadata of its source. */
  public static void declare(
      ImagePlus result, Report report, Mask mask, String macro, Consumer<String> log) {
    declare(result, report, mask, report.unknownPixels(), macro, log);
  }

  public static void declare(
      ImagePlus result, Report report, Mask mask, long filled, String macro, Consumer<String> log) {
    StringBuilder parameters = new StringBuilder();
    for (Map.Entry<String, Object> entry : report.parameters().entrySet()) {
      parameters
          .append(parameters.length() == 0 ? "" : " ")
          .append(entry.getKey())
          .append('=')
          .append(entry.getValue());
    }
    Map<String, String> entries =
        entries(report.method().key(), parameters.toString(), filled, macro);
    if (report.choice().isPresent()) {
      entries.put("choice", report.choice().get());
    }
    if (report.estimatedRmse().isPresent()) {
      entries.put("estimated_rmse", Float.toString((float) report.estimatedRmse().getAsDouble()));
    }
    Mask all = mask;
    if (result.getProp(PREFIX + "format") != null) {
      try {
        all = PlaneMasks.union(invented(result), mask);
      } catch (BadInputException e) {
        log.accept(e.getMessage() + " The result's mask holds only this fill.");
      }
    }
    for (String key : new String[] {"choice", "estimated_rmse", "defects", "corrected"}) {
      result.setProp(PREFIX + key, null);
    }
    append(result, entries);
    store(result, MASK, all, log);
    if (report.parameters().containsKey("texture")) {
      declareCopiedTexture(result);
    }
  }

  public static boolean hasCopiedTexture(ImagePlus image) {
    return image.getProp(TEXTURE) != null;
  }

  /** Declares that some filled pixels hold copies of real structure. Later fills keep that. */
  public static void declareCopiedTexture(ImagePlus image) {
    if (!hasCopiedTexture(image)) {
      append(image, Collections.singletonMap("texture", "copied from other parts of the image"));
    }
  }

  private static Map<String, String> entries(
      String method, String parameters, long filled, String macro) {
    Map<String, String> entries = new LinkedHashMap<>();
    entries.put("format", FORMAT);
    entries.put("version", Version.number());
    entries.put("method", method);
    entries.put("parameters", parameters);
    entries.put("filled", Long.toString(filled));
    entries.put("macro", macro);
    return entries;
  }

  /** Adds to the declaration of a fill what the repair that made it has found and corrected. */
  public static void declareRepair(
      ImagePlus result, String defects, Mask corrected, Consumer<String> log) {
    Map<String, String> entries = new LinkedHashMap<>();
    entries.put("defects", defects.isEmpty() ? "none" : defects);
    entries.put("corrected", Long.toString(corrected.count()));
    append(result, entries);
    if (corrected.count() > 0) {
      Mask all = corrected;
      try {
        all =
            result.getProp(CORRECTED_MASK) == null
                ? all
                : PlaneMasks.union(decode(result, CORRECTED_MASK), all);
      } catch (BadInputException e) {
        log.accept(e.getMessage() + " The result's mask holds only this repair.");
      }
      store(result, CORRECTED_MASK, all, log);
    }
  }

  private static void append(ImagePlus image, Map<String, String> entries) {
    String before = image.getInfoProperty();
    StringBuilder info =
        new StringBuilder(before == null ? "" : before.endsWith("\n") ? before : before + "\n");
    if (image.getProp(HIDE_INFO) == null) {
      info.append(otherProperties(image));
      image.setProp(HIDE_INFO, "true");
    }
    for (Map.Entry<String, String> entry : entries.entrySet()) {
      image.setProp(PREFIX + entry.getKey(), entry.getValue());
      info.append(PREFIX)
          .append(entry.getKey())
          .append(" = ")
          .append(entry.getValue())
          .append('\n');
    }
    image.setProperty("Info", info.toString());
  }

  /**
   * Show Info lists the properties above the Info text, and so would give the record twice. It can
   * only hide them all, so this returns lines for those that are not Lacuna's or ImageJ's own. The
   * quotes keep {@code getProp} from reading them.
   */
  private static String otherProperties(ImagePlus image) {
    StringBuilder lines = new StringBuilder();
    String[] pairs = image.getPropertiesAsArray();
    for (int i = 0; pairs != null && i < pairs.length; i += 2) {
      if (!pairs[i].matches(
          "Lacuna\\..*|CurrentLUT|UniqueName|ShowInfo|Slice_Label|CompositeProjection")) {
        String value = pairs[i + 1];
        lines
            .append('"')
            .append(pairs[i])
            .append("\": ")
            .append(value.length() < 80 ? value : "<" + value.length() + " characters>")
            .append('\n');
      }
    }
    return lines.toString();
  }

  private static void store(ImagePlus image, String key, Mask mask, Consumer<String> log) {
    String text = MaskCodec.encode(mask);
    image.setProp(key, text.length() > LONGEST_MASK ? null : text);
    if (text.length() > LONGEST_MASK) {
      log.accept(
          "The mask is too intricate to go into the result's metadata. Keep it with showmask.");
    }
  }

  /** Carries the masks of earlier fills over to an image into which planes were inserted. */
  public static void carryOver(
      ImagePlus source, ImagePlus longer, UnaryOperator<Mask> lengthen, Consumer<String> log) {
    for (String key : new String[] {MASK, CORRECTED_MASK}) {
      try {
        if (source.getProp(key) != null) {
          store(longer, key, lengthen.apply(decode(source, key)), log);
        }
      } catch (BadInputException e) {
        log.accept(e.getMessage());
      }
    }
  }

  /** Puts the macro statements that led up to the last fill before the one that made it. */
  public static void precede(ImagePlus result, String statements) {
    String macro = result.getProp(PREFIX + "macro");
    String info = result.getInfoProperty();
    int at = info.lastIndexOf(macro);
    result.setProp(PREFIX + "macro", statements + " " + macro);
    result.setProperty("Info", info.substring(0, at) + statements + " " + info.substring(at));
  }

  /** Returns an action that puts an image's record back to what it is now. */
  public static Runnable restorer(ImagePlus image) {
    Object info = image.getProperty("Info");
    Map<String, @Nullable String> saved = new LinkedHashMap<>();
    for (String key : KEYS.split(" ", -1)) {
      // getProp would fall back on the Info text, which also holds earlier fills.
      saved.put(
          PREFIX + key,
          image.getImageProperties() == null
              ? null
              : image.getImageProperties().getProperty(PREFIX + key));
    }
    saved.put(HIDE_INFO, image.getProp(HIDE_INFO));
    return () -> {
      image.setProperty("Info", info);
      saved.forEach(image::setProp);
    };
  }

  /** Returns all pixels that Lacuna has filled in an image, or says why they are not known. */
  public static Mask invented(ImagePlus image) {
    String format = image.getProp(PREFIX + "format");
    String text = image.getProp(MASK);
    String name = "\"" + image.getTitle() + "\"";
    if (format != null && !format.equals(FORMAT)) {
      throw new BadInputException(
          name + " was filled by a later release of Lacuna, whose record this one cannot read.");
    } else if (format == null || text == null) {
      throw new BadInputException(
          name
              + " has no record of filled pixels. Only Lacuna's results have one, and only TIFF files keep it.");
    }
    return decode(image, MASK);
  }

  /** Returns the pixels that Lacuna has corrected in an image and not filled since, if any. */
  public static Optional<Mask> corrected(ImagePlus image) {
    return image.getProp(CORRECTED_MASK) == null
        ? Optional.empty()
        : Optional.of(
            PlaneMasks.union(decode(image, CORRECTED_MASK).invert(), invented(image)).invert());
  }

  private static Mask decode(ImagePlus image, String key) {
    String name = "\"" + image.getTitle() + "\"";
    try {
      return MaskCodec.decode(image.getProp(key), HyperstackAxes.of(image).dimensions());
    } catch (IOException e) {
      throw new BadInputException(
          "The record of filled pixels in " + name + " cannot be used: " + e.getMessage() + ".", e);
    }
  }
}
