package lacuna.imagej;

import ij.ImagePlus;
import java.io.File;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import lacuna.detect.DefectKind;
import lacuna.image.LazyImage;
import lacuna.ops.BadInputException;
import net.imglib2.RandomAccessibleInterval;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** One key of a command: how it is described, and how its text is read. No locale affects it. */
public final class CommandOption {
  /** The kinds of value. */
  public enum Type {
    BOOLEAN,
    INTEGER,
    NUMBER,
    CHOICE,
    TEXT,
    FILE,
    FOLDER,
    IMAGE
  }

  final Field field;
  final @Nullable Object initial;
  private final @Nullable Object unset;
  private final Parameter parameter;
  private final @Nullable OptionDetails row;
  private final String key;

  CommandOption(Field field, @Nullable Object initial) {
    this.field = field;

    parameter = field.getAnnotation(Parameter.class);
    row = field.getAnnotation(OptionDetails.class);
    key = row == null || row.key().isEmpty() ? field.getName().toLowerCase(Locale.ROOT) : row.key();
    boolean belowMin =
        initial instanceof Number
            && !parameter.min().isEmpty()
            && ((Number) initial).doubleValue() < Double.parseDouble(parameter.min());
    unset = belowMin || Double.valueOf(Double.NaN).equals(initial) ? initial : null;
    this.initial = given(initial);
  }

  /** Returns a field's value, or null if it is the one that stands for "not given". */
  @Nullable Object given(@Nullable Object value) {
    return Objects.equals(value, unset) ? null : value;
  }

  public String key() {
    return key;
  }

  public Type type() {
    Class<?> type = field.getType();
    if (type == boolean.class || type == Boolean.class) {
      return Type.BOOLEAN;
    } else if (isInt() || type == long.class || type == Long.class) {
      return Type.INTEGER;
    } else if (type == double.class || type == Double.class) {
      return Type.NUMBER;
    } else if (type == String.class) {
      return parameter.choices().length > 0 ? Type.CHOICE : Type.TEXT;
    } else if (type == File.class) {
      return parameter.style().contains("directory") ? Type.FOLDER : Type.FILE;
    } else if (type == Object.class) {
      return Type.IMAGE;
    }
    throw new IllegalStateException("A parameter cannot have the type of " + field);
  }

  private boolean isInt() {
    return field.getType() == int.class || field.getType() == Integer.class;
  }

  public String label() {
    return parameter.label().isEmpty() ? key : parameter.label();
  }

  public String description() {
    return parameter.description();
  }

  public List<String> choices() {
    return Arrays.asList(parameter.choices());
  }

  /** Returns a choice as a dialog shows it: in words, if it has a meaning. */
  public String choiceLabel(String choice) {
    return meaning(choice).isEmpty() ? choice : meaning(choice);
  }

  private String meaning(String choice) {
    if (key.equals("method")) {
      return MethodNames.of(choice);
    }
    int index = choices().indexOf(choice);
    return row != null && index >= 0 && index < row.meanings().length ? row.meanings()[index] : "";
  }

  /** Returns the declared default as text, which is empty if there is none or it is per method. */
  public String defaultText() {
    return format(initial);
  }

  /** Returns the declared bounds of a number, such as " from 0 to 9", or nothing. */
  public String bounds() {
    String min = parameter.min();
    String max = parameter.max();
    return (min.isEmpty() ? "" : " from " + min)
        + (max.isEmpty() ? "" : (min.isEmpty() ? " up to " : " to ") + max);
  }

  /** Returns the least and the greatest value of a slider, or nothing for any other option. */
  public double[] sliderRange() {
    return parameter.style().contains("slider")
        ? new double[] {Double.parseDouble(parameter.min()), Double.parseDouble(parameter.max())}
        : new double[0];
  }

  public boolean isAdvanced() {
    return row != null && row.advanced();
  }

  /** See {@link OptionDetails#destination}. */
  public boolean isDestination() {
    return row != null && row.destination();
  }

  /** See {@link OptionDetails#mask}. */
  public boolean isMask() {
    return row != null && row.mask();
  }

  /** See {@link OptionDetails#methods}. */
  public boolean listsMethods() {
    return row != null && row.methods();
  }

  /** Returns the label of each check box by its key, if this text is a list of such keys. */
  public Map<String, String> checklist() {
    Map<String, String> labels = new LinkedHashMap<>();
    if (listsMethods()) {
      MethodNames.keys().forEach(key -> labels.put(key, MethodNames.of(key)));
    } else if (row != null && row.kinds()) {
      labels.put("auto", "All that is surely a defect");
      for (DefectKind kind : DefectKind.values()) {
        labels.put(kind.key(), kind.label());
      }
    }
    return labels;
  }

  /** See {@link OptionDetails#hidden}. */
  public boolean isHidden() {
    return row != null && row.hidden();
  }

  /** See {@link OptionDetails#needs}. */
  public List<String> needs() {
    return row == null ? Collections.emptyList() : Arrays.asList(row.needs());
  }

  /** See {@link OptionDetails#dialogOnly}. */
  boolean isDialogOnly() {
    return row != null && row.dialogOnly();
  }

  /** See {@link OptionDetails#optionsOf}. */
  public Optional<Class<? extends LacunaCommand>> optionsOf() {
    return row == null || row.optionsOf() == LacunaCommand.class
        ? Optional.empty()
        : Optional.of(row.optionsOf());
  }

  public String unit() {
    return row == null ? "" : row.unit();
  }

  int order() {
    return row == null ? 0 : row.order();
  }

  static String format(@Nullable Object value) {
    if (value instanceof ImagePlus) {
      return ((ImagePlus) value).getTitle();
    } else if (value instanceof LazyImage) {
      return ((LazyImage) value).metadata.title;
    } else if (value instanceof RoiSet) {
      return ((RoiSet) value).place;
    } else if (value instanceof RandomAccessibleInterval) {
      return "image";
    } else if (value instanceof File) {
      return ((File) value).getPath().replace(File.separatorChar, '/');
    } else if (value instanceof Double && Double.isFinite((Double) value)) {
      return BigDecimal.valueOf((Double) value).stripTrailingZeros().toPlainString();
    }
    return value == null ? "" : value.toString();
  }

  /** Reads a value of any type but an image. */
  Object parse(String text) {
    switch (type()) {
      case BOOLEAN:
        return Boolean.valueOf(choose(text, Arrays.asList("true", "false")));
      case CHOICE:
        return choose(text, choices());
      case INTEGER:
        return integer(text);
      case NUMBER:
        return number(text).doubleValue();
      case TEXT:
        return text;
      case FILE:
      case FOLDER:
        if (text.isEmpty()) {
          throw refusal("a path", text, "");
        }
        return new File(text);
      default:
        throw new IllegalStateException(key + " takes an image, not text");
    }
  }

  /** Refuses a value that is not among the choices or within the bounds, however it was set. */
  void check(@Nullable Object value) {
    if (value instanceof Number || (value != null && type() == Type.CHOICE)) {
      parse(format(value));
    }
  }

  private String choose(String text, List<String> choices) {
    for (String choice : choices) {
      if (Stream.of(choice, meaning(choice), choice + ": " + meaning(choice))
          .anyMatch(name -> !name.isEmpty() && name.equalsIgnoreCase(text.trim()))) {
        return choice;
      }
    }
    throw refusal("one of " + String.join(", ", choices), text, "");
  }

  private Object integer(String text) {
    BigDecimal number = number(text);
    try {
      return isInt() ? (Object) number.intValueExact() : (Object) number.longValueExact();
    } catch (ArithmeticException e) {
      throw refusal(
          "a whole number up to " + (isInt() ? Integer.MAX_VALUE : Long.MAX_VALUE), text, "");
    }
  }

  private BigDecimal number(String text) {
    BigDecimal number;
    try {
      number = new BigDecimal(text.trim());
    } catch (NumberFormatException e) {
      throw refusal(
          type() == Type.INTEGER ? "a whole number" : "a number",
          text,
          text.contains(",") ? " Write decimals with a point, and no commas." : "");
    }
    String min = parameter.min();
    String max = parameter.max();
    if ((!min.isEmpty() && number.compareTo(new BigDecimal(min)) < 0)
        || (!max.isEmpty() && number.compareTo(new BigDecimal(max)) > 0)) {
      throw refusal("a number" + bounds(), text, "");
    }
    if (Double.isInfinite(number.doubleValue())) {
      throw refusal("a finite number", text, "");
    }
    return number;
  }

  private BadInputException refusal(String expected, String text, String remedy) {
    return new BadInputException(key + " must be " + expected + ", not \"" + text + "\"." + remedy);
  }
}
