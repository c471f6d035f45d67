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
import java.util.Optional;
import java.util.function.Function;
import lacuna.imagej.image.MemoryCheck;
import lacuna.imagej.macro.MacroOptions;
import lacuna.ops.BadInputException;
import lacuna.ops.DefectOptions;
import lacuna.ops.InpaintOptions;
import org.jspecify.annotations.Nullable;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModuleItem;
import org.scijava.module.ModuleItem;

/**
 * One call of a command: its options, their values, and the means to run it on the calling thread.
 *
 * <pre>{@code
 * CommandResults results = CommandInvocation.of(InpaintImage.class)
 *     .setSource(image).setImage("mask", maskImage).set("method", "tv")
 *     .run(CommandSession.detached(Monitor.NONE, 2));
 * }</pre>
 *
 * <p>Three inputs are not options: {@code image}, {@code rois} and {@code sourceRois}.
 */
public final class CommandInvocation {
  private final CommandInfo info;
  private final LacunaCommand command;
  private final List<CommandOption> options = new ArrayList<>();
  private final List<CommandOption> rows = new ArrayList<>();
  private @Nullable Field source;
  private @Nullable Field rois;
  private @Nullable Field sourceRois;

  CommandInvocation(LacunaCommand command) {
    this.command = command;
    info = new CommandInfo(command.getClass());
    LacunaCommand blank = create(command.getClass());
    for (ModuleItem<?> item : info.inputs()) {
      Field field = field(item);
      if (field.getName().equals("image")) {
        source = command.takes("image") ? field : null;
      } else if (field.getName().equals("rois")) {
        rois = field;
      } else if (field.getName().equals("sourceRois")) {
        sourceRois = field;
      } else {
        CommandOption option = new CommandOption(field, read(field, blank));
        if (command.takes(option.key())) {
          rows.add(option);
        }
      }
    }
    rows.sort(Comparator.comparingInt(CommandOption::order));
    rows.stream().filter(row -> !row.isDialogOnly()).forEach(options::add);
  }

  /** Returns an invocation with every option at its default. */
  public static CommandInvocation of(Class<? extends LacunaCommand> type) {
    LacunaCommand command = create(type);
    return command.invocation();
  }

  /** Returns the command's name in the menus and in macros. */
  public String name() {
    return info.getLabel();
  }

  public Class<? extends LacunaCommand> commandClass() {
    return command.getClass();
  }

  public String description() {
    return info.getDescription();
  }

  /** Returns paragraphs of HTML that say more than the description. */
  public String help() {
    return command.help();
  }

  public List<CommandOption> options() {
    return Collections.unmodifiableList(options);
  }

  /** Returns the options, and among them the rows that only a dialog has. */
  public List<CommandOption> rows() {
    return Collections.unmodifiableList(rows);
  }

  /** Sets one of {@link #rows} from its text, or refuses the text. */
  public void setRow(CommandOption row, String text) {
    write(row.field, row.parse(text));
  }

  /** Sets the keys that the dialog's own rows stand for. */
  public CommandInvocation translateRows() {
    command.translateRows();
    return this;
  }

  /** Returns the text that a dialog first offers for an option. */
  public String suggestedText(CommandOption option) {
    String suggested = command.suggested(option.key());
    return suggested == null ? impliedText(option) : suggested;
  }

  /** Returns a sentence on what a run would work on, or nothing, or refuses the call. */
  public String checkInputs(CommandSession session) {
    command.session = session;
    return MemoryCheck.guard(command::checkInputs);
  }

  public boolean takes(String key) {
    return options.stream().anyMatch(option -> option.key().equals(key));
  }

  /** Returns the option with a key, or refuses the key. */
  public CommandOption option(String key) {
    List<String> keys = new ArrayList<>();
    for (CommandOption option : options) {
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

  public CommandInvocation setSource(ImagePlus image) {
    write(Objects.requireNonNull(source, "The command takes no source image"), image);
    return this;
  }

  /** Marks the damage with ROIs, which apply at their positions and are not altered. */
  public CommandInvocation setRois(List<Roi> damage) {
    write(Objects.requireNonNull(rois, "The command takes no ROIs"), damage.toArray(new Roi[0]));
    return this;
  }

  /** Marks with ROIs where a fill may copy from. */
  public CommandInvocation setSourceRois(List<Roi> allowed) {
    write(
        Objects.requireNonNull(sourceRois, "The command takes no source"),
        allowed.toArray(new Roi[0]));
    return this;
  }

  /** Sets any option but an image from its text, or refuses the text. */
  public CommandInvocation set(String key, String text) {
    CommandOption option = option(key);
    write(option.field, option.parse(text));
    return this;
  }

  public CommandInvocation setImage(String key, ImagePlus image) {
    write(option(key).field, image);
    return this;
  }

  /**
   * Sets options from the text of a macro call.
   *
   * @param images finds an image by its title, or refuses the title
   */
  public CommandInvocation setAll(String macroOptions, Function<String, ImagePlus> images) {
    for (Map.Entry<String, @Nullable String> entry : MacroOptions.parse(macroOptions).entrySet()) {
      String key = entry.getKey();
      String text = entry.getValue();
      CommandOption.Type type = option(key).type();
      if (text == null && type != CommandOption.Type.BOOLEAN) {
        throw new BadInputException("The option " + key + " needs a value: write " + key + "=...");
      } else if (text != null && type == CommandOption.Type.IMAGE) {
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

  /** Takes over the ROIs, and the value of each key that another invocation has too. */
  public CommandInvocation copyFrom(CommandInvocation other) {
    for (CommandOption theirs : other.options) {
      for (CommandOption ours : options) {
        if (ours.key().equals(theirs.key()) && ours.type() == theirs.type()) {
          write(ours.field, read(theirs.field, other.command));
        }
      }
    }
    if (rois != null && other.rois != null) {
      write(rois, read(other.rois, other.command));
    }
    if (sourceRois != null && other.sourceRois != null) {
      write(sourceRois, read(other.sourceRois, other.command));
    }
    return this;
  }

  /** Returns an option's value as text, which is empty if it has none. */
  public String text(String key) {
    return CommandOption.format(value(option(key)));
  }

  /** Returns options with this call's values set, other than its images. */
  public InpaintOptions configure(InpaintOptions base) {
    return command.configure(base);
  }

  /** Returns options with this call's values set, other than its images. */
  public DefectOptions configure(DefectOptions base) {
    return command.configure(base);
  }

  /** Returns whether a dialog should show an option, given the values of the others. */
  public boolean shows(CommandOption option) {
    return command.shows(option.key());
  }

  /** Returns the text of the value in force if an option is left out, given the others. */
  public String impliedText(CommandOption option) {
    return CommandOption.format(
        option.initial == null ? command.implied(option.key()) : option.initial);
  }

  /** Returns the options that repeat this call. Those at their defaults are left out. */
  public String macroOptions() {
    List<String> words = new ArrayList<>();
    for (CommandOption option : options) {
      Object value = value(option);
      if (Boolean.TRUE.equals(value) && !Boolean.TRUE.equals(option.initial)) {
        words.add(option.key());
      } else if (value != null
          && (!value.equals(option.initial) || command.alwaysRecords(option.key()))) {
        words.add(option.key() + "=" + MacroOptions.quote(CommandOption.format(value)));
      }
    }
    if (rois != null && read(rois, command) != null && !words.contains("from=manager")) {
      // In a macro, the ROI Manager is the way to hand over ROIs.
      words.add("from=manager");
    }
    if (sourceRois != null
        && read(sourceRois, command) != null
        && !words.contains("sourcefrom=manager")) {
      words.add("sourcefrom=manager");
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
  public CommandResults run(CommandSession session) {
    command.session = session;
    return MemoryCheck.guard(this::runAndCollect);
  }

  private CommandResults runAndCollect() {
    command.run();
    CommandResults results = new CommandResults(command.messages);
    for (ModuleItem<?> item : info.outputs()) {
      results.add(item.getName(), item.getLabel(), read(field(item), command));
    }
    return results;
  }

  public boolean hasPreview() {
    return command instanceof PlanePreview.Source;
  }

  /** Returns what a run would do to the plane on show. It fails as {@link #run} does. */
  public PlanePreview preview(CommandSession session) {
    command.session = session;
    return MemoryCheck.guard(((PlanePreview.Source) command)::preview);
  }

  /** Returns a rough preview that is ready at once, if the command has one. */
  public Optional<PlanePreview> draft(CommandSession session) {
    command.session = session;
    return MemoryCheck.guard(((PlanePreview.Source) command)::draft);
  }

  /** Refuses values that reached the fields without being parsed, as SciJava's do. */
  void check() {
    for (CommandOption option : options) {
      option.check(value(option));
    }
  }

  private @Nullable Object value(CommandOption option) {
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
