package lacuna.imagej;

import ij.ImagePlus;
import ij.gui.Roi;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import lacuna.imagej.data.Memory;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModuleItem;
import org.scijava.module.ModuleItem;

/**
 * One call of a command: its options, their values, and the means to run it on the calling thread.
 *
 * <pre>{@code
 * Results results = Form.of(InpaintImage.class)
 *     .setSource(image).setImage("mask", mask).set("method", "tv")
 *     .run(Session.detached(Monitor.NONE, 2));
 * }</pre>
 *
 * <p>Two inputs are not options: {@code image}, the source, and {@code rois}.
 */
public final class Form {
  private final CommandInfo info;
  private final LacunaCommand command;
  private final List<Option> options = new ArrayList<>();
  private @Nullable Field source;
  private @Nullable Field rois;

  Form(LacunaCommand command) {
    this.command = command;
    info = new CommandInfo(command.getClass());
    LacunaCommand blank = create(command.getClass());
    for (ModuleItem<?> item : info.inputs()) {
      Field field = field(item);
      if (field.getName().equals("image")) {
        source = command.takes("image") ? field : null;
      } else if (field.getName().equals("rois")) {
        rois = field;
      } else {
        Option option = new Option(field, read(field, blank));
        if (command.takes(option.key())) {
          options.add(option);
        }
      }
    }
    options.sort(Comparator.comparingInt(Option::order));
  }

  /** Returns a form with every option at its default. */
  public static Form of(Class<? extends LacunaCommand> type) {
    LacunaCommand command = create(type);
    return command.form();
  }

  /** Returns the command's name in the menus and in macros. */
  public String name() {
    return info.getLabel();
  }

  public String description() {
    return info.getDescription();
  }

  /** Returns paragraphs of HTML that say more than the description. */
  public String help() {
    return command.help();
  }

  public List<Option> options() {
    return Collections.unmodifiableList(options);
  }

  /** Returns the option with a key, or refuses the key. */
  public Option option(String key) {
    List<String> keys = new ArrayList<>();
    for (Option option : options) {
      if (option.key().equals(key)) {
        return option;
      }
      keys.add(option.key());
    }
    throw new BadInputException(
        "There is no option \""
            + key
            + "\". "
            + (keys.isEmpty()
                ? "This command has none."
                : "Use: " + String.join(", ", keys) + "."));
  }

  /** Returns whether the command works on a source image. */
  public boolean needsSource() {
    return source != null;
  }

  public Form setSource(ImagePlus image) {
    write(Objects.requireNonNull(source, "The command takes no source image"), image);
    return this;
  }

  /** Marks the damage with ROIs, which apply at their positions and are not altered. */
  public Form setRois(List<Roi> marks) {
    write(Objects.requireNonNull(rois, "The command takes no ROIs"), marks.toArray(new Roi[0]));
    return this;
  }

  /** Sets any option but an image from its text, or refuses the text. */
  public Form set(String key, String text) {
    Option option = option(key);
    write(option.field, option.parse(text));
    return this;
  }

  public Form setImage(String key, ImagePlus image) {
    write(option(key).field, image);
    return this;
  }

  /**
   * Sets options from the text of a macro call.
   *
   * @param images finds an image by its title, or refuses the title
   */
  public Form setAll(String macroOptions, Function<String, ImagePlus> images) {
    for (Map.Entry<String, @Nullable String> entry : MacroOptions.parse(macroOptions).entrySet()) {
      String key = entry.getKey();
      String text = entry.getValue();
      Option.Type type = option(key).type();
      if (text == null && type != Option.Type.BOOLEAN) {
        throw new BadInputException("The option " + key + " needs a value: write " + key + "=...");
      } else if (text != null && type == Option.Type.IMAGE) {
        try {
          setImage(key, images.apply(text));
        } catch (BadInputException e) {
          throw new BadInputException(key + ": " + e.getMessage(), e);
        }
      } else {
        set(key, text == null ? "true" : text);
      }
    }
    return this;
  }

  /** Takes over the ROIs, and the value of each key that another form has too. */
  public Form copyFrom(Form other) {
    for (Option theirs : other.options) {
      for (Option ours : options) {
        if (ours.key().equals(theirs.key()) && ours.type() == theirs.type()) {
          write(ours.field, read(theirs.field, other.command));
        }
      }
    }
    if (rois != null && other.rois != null) {
      write(rois, read(other.rois, other.command));
    }
    return this;
  }

  /** Returns an option's value as text, which is empty if it has none. */
  public String text(String key) {
    return Option.format(value(option(key)));
  }

  /** Returns whether a dialog should show an option, given the values of the others. */
  public boolean shows(Option option) {
    return command.shows(option.key());
  }

  /** Returns the text of the value in force if an option is left out, given the others. */
  public String impliedText(Option option) {
    return Option.format(option.initial == null ? command.implied(option.key()) : option.initial);
  }

  /** Returns the options that repeat this call. Those at their defaults are left out. */
  public String macroOptions() {
    List<String> words = new ArrayList<>();
    for (Option option : options) {
      Object value = value(option);
      if (Boolean.TRUE.equals(value) && !Boolean.TRUE.equals(option.initial)) {
        words.add(option.key());
      } else if (value != null
          && (!value.equals(option.initial) || option.key().equals("method"))) {
        words.add(option.key() + "=" + MacroOptions.quote(Option.format(value)));
      }
    }
    if (rois != null && read(rois, command) != null && !words.contains("from=manager")) {
      // In a macro, the ROI Manager is the way to hand over ROIs.
      words.add("from=manager");
    }
    return String.join(" ", words);
  }

  /** Returns the macro statement that repeats this call. */
  public String macroCall() {
    return MacroOptions.statement("run", name(), macroOptions());
  }

  /**
   * Runs the command.
   *
   * @throws BadInputException if the input is refused
   * @throws java.util.concurrent.CancellationException if the session's monitor cancels
   */
  public Results run(Session session) {
    command.session = session;
    return Memory.guard(this::runAndCollect);
  }

  private Results runAndCollect() {
    command.run();
    Results results = new Results(command.messages);
    for (ModuleItem<?> item : info.outputs()) {
      results.add(item.getName(), item.getLabel(), read(field(item), command));
    }
    return results;
  }

  public boolean hasPreview() {
    return command instanceof Preview.Source;
  }

  /** Returns what a run would do to the plane on show. It fails as {@link #run} does. */
  public Preview preview(Session session) {
    command.session = session;
    return Memory.guard(((Preview.Source) command)::preview);
  }

  /** Refuses values that reached the fields without being parsed, as SciJava's do. */
  void check() {
    for (Option option : options) {
      option.check(value(option));
    }
  }

  private @Nullable Object value(Option option) {
    return option.given(read(option.field, command));
  }

  private static LacunaCommand create(Class<? extends LacunaCommand> type) {
    try {
      return type.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(type + " needs a public constructor", e);
    }
  }

  private static Field field(ModuleItem<?> item) {
    Field field = ((CommandModuleItem<?>) item).getField();
    field.setAccessible(true);
    return field;
  }

  private static @Nullable Object read(Field field, LacunaCommand from) {
    try {
      return field.get(from);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private void write(Field field, @Nullable Object value) {
    try {
      field.set(command, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
