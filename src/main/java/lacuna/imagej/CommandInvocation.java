package lacuna.imagej;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Roi;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.imagej.macro.MacroOptions;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.io.FileSystemErrors;
import lacuna.job.Job;
import lacuna.job.Refusals;
import lacuna.ops.BadInputException;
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
 * <p>The source {@code image} is no option, nor are the arrays of ROIs that only scripts can give.
 */
public final class CommandInvocation {
  private final CommandInfo info;
  private final LacunaCommand command;
  private final List<CommandOption> options = new ArrayList<>();
  private final List<CommandOption> rows = new ArrayList<>();
  private @Nullable Field source;
  private @Nullable Job job;

  CommandInvocation(LacunaCommand command) {
    this.command = command;
    info = new CommandInfo(command.getClass());
    LacunaCommand blank = create(command.getClass());
    for (ModuleItem<?> item : info.inputs()) {
      Field field = field(item);
      if (field.getName().equals("image")) {
        source = command.takes("image") ? field : null;
      } else if (field.getType() != Roi[].class) {
        CommandOption option = new CommandOption(field, read(field, blank));
        if (command.takes(option.key())) {
          rows.add(option);
        }
      }
    }
    rows.sort(Comparator.comparingInt(CommandOption::order));
    rows.stream().filter(row -> !row.isDialogOnly()).forEach(options::add);
    rows.removeIf(CommandOption::isHidden);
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

  /** Returns the choices that a dialog offers for an option. */
  public List<String> offered(CommandOption option) {
    return option.choices().stream()
        .filter(choice -> command.offers(option.key(), choice))
        .collect(Collectors.toList());
  }

  /** Returns whether a dialog shows an option only with its "More options". */
  public boolean isMinor(CommandOption option) {
    return option.isAdvanced() && !command.reveals(option.key());
  }

  /** Has a repair run a job that is prepared already, such as the revision of an earlier one. */
  public CommandInvocation withJob(Job prepared) {
    job = prepared;
    return this;
  }

  public Optional<Job> givenJob() {
    return Optional.ofNullable(job);
  }

  /** Returns the text that a dialog first offers for an option. */
  public String suggestedText(CommandOption option) {
    String suggested = command.suggested(option.key());
    return suggested == null ? impliedText(option) : suggested;
  }

  /** Returns a sentence on what a run would work on, or nothing, or refuses the call. */
  public String checkInputs(CommandSession session) {
    command.begin(session);
    return Refusals.guard(command::checkInputs);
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

  /** Sets the source to anything that an {@link InputImage} can be made of. */
  public CommandInvocation setSource(Object image) {
    write(Objects.requireNonNull(source, "The command takes no source image"), image);
    return this;
  }

  /** Sets any option but an image from its text, or refuses the text. */
  public CommandInvocation set(String key, String text) {
    CommandOption option = option(key);
    write(option.field, option.parse(text));
    return this;
  }

  /** Sets an option that takes an image or, if it is a mask, a {@link RoiSet}. */
  public CommandInvocation setImage(String key, Object image) {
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
          if (!option(key).isMask() || !text.matches("manager|selection|overlay")) {
            throw new BadInputException(key + ": " + e.getMessage(), e);
          }
          // For a mask, these words name ROIs. The command looks them up when it runs.
          setImage(key, new RoiSet(Collections.emptyList(), true, text));
        }
      } else {
        set(key, text == null ? "true" : text);
      }
    }
    return this;
  }

  /** Takes over the value of each key that another invocation has too. */
  public CommandInvocation copyFrom(CommandInvocation other) {
    for (CommandOption theirs : other.options) {
      for (CommandOption ours : options) {
        if (ours.key().equals(theirs.key())
            && ours.type() == theirs.type()
            && !ours.isDestination()) {
          write(ours.field, read(theirs.field, other.command));
        }
      }
    }
    return this;
  }

  /** Returns an option's value as text, which is empty if it has none. */
  public String text(String key) {
    return CommandOption.format(value(option(key)));
  }

  /** Returns the image or the ROIs that an option has, if any. */
  public @Nullable Object image(String key) {
    return value(option(key));
  }

  /** Returns whether an option has another value than its default. */
  public boolean isGiven(String key) {
    return takes(key) && !Objects.equals(value(option(key)), option(key).initial);
  }

  /** Returns the names of the output fields, with the main result first. */
  List<String> outputNames() {
    List<String> names = new ArrayList<>();
    info.outputs().forEach(output -> names.add(output.getName()));
    return names;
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
    return macroOptions(true);
  }

  private String macroOptions(boolean withDestinations) {
    List<String> words = new ArrayList<>();
    for (CommandOption option : options) {
      Object value = option.isDestination() && !withDestinations ? null : value(option);
      if (value instanceof RoiSet && option.key().matches("mask|source")) {
        words.add((option.key().equals("mask") ? "from=" : "sourcefrom=") + ((RoiSet) value).place);
      } else if (Boolean.TRUE.equals(value) && !Boolean.TRUE.equals(option.initial)) {
        words.add(option.key());
      } else if (value != null
          && (!value.equals(option.initial) || command.alwaysRecords(option.key()))) {
        words.add(option.key() + "=" + MacroOptions.quote(CommandOption.format(value)));
      }
    }
    return String.join(" ", words);
  }

  /** Returns the macro statement that repeats this call. */
  public String macroCall() {
    return MacroOptions.statement("run", name(), macroOptions());
  }

  /** Returns the macro statement that repeats this call's work, wherever its results then go. */
  public String jobCall() {
    return MacroOptions.statement("run", name(), macroOptions(false));
  }

  /** Returns the job that this call would run. It fails as {@link #run} does. */
  public Job plan(CommandSession session) {
    command.begin(session);
    return Refusals.guard(command::plan);
  }

  /**
   * Runs the command for ImageJ: its images are ready to be shown, and the files that it names are
   * written.
   *
   * @throws BadInputException if the input is refused
   * @throws java.util.concurrent.CancellationException if the session's monitor cancels
   */
  public CommandResults run(CommandSession session) {
    return Refusals.guard(
        () -> {
          try (AtomicOutputs files = new AtomicOutputs(inputFiles(), isGiven("overwrite"))) {
            claimNamedFiles(files, "");
            if (isGiven("output") && option("output").isDestination()) {
              return FileDestination.runAndReopen(
                  this, FileNames.path(text("output")), files, session);
            }
            CommandResults results = execute(session);
            results.open(session);
            FileDestination.writeNamedFiles(results, files, "");
            files.commit();
            return results;
          } catch (UncheckedIOException e) {
            throw new BadInputException(FileSystemErrors.message(e), e);
          }
        });
  }

  /** Returns the files that this call's open images came from, which it must not write over. */
  private List<Path> inputFiles() {
    return Stream.concat(
            Stream.of(source == null ? null : read(source, command)),
            options.stream().map(this::value))
        .map(value -> value instanceof ImagePlus ? ((ImagePlus) value).getOriginalFileInfo() : null)
        .filter(
            file ->
                file != null
                    && file.directory != null
                    && file.fileName != null
                    && isGiven("output"))
        .map(file -> FileNames.path(file.getFilePath()))
        .collect(Collectors.toList());
  }

  /** Claims the files that keys such as {@code findings} name, with a suffix for a series. */
  public void claimNamedFiles(AtomicOutputs files, String suffix) {
    options.stream()
        .filter(option -> option.isDestination() && option.type() == CommandOption.Type.FILE)
        .filter(option -> !option.key().equals("output") && isGiven(option.key()))
        .forEach(
            option ->
                files.claim(FileNames.withSuffix(FileNames.path(text(option.key())), suffix)));
  }

  /**
   * Runs the command, and leaves its images as its job gave them. It fails as {@link #run} does.
   */
  public CommandResults execute(CommandSession session) {
    CommandResults results = command.begin(session);
    long started = System.nanoTime();
    return Refusals.guard(
        () -> {
          command.execute(results);
          results.seconds = (double) (System.nanoTime() - started) / 1e9;
          return results;
        });
  }

  /**
   * Runs a command whose fields SciJava has set without parsing them, and sets its output fields.
   */
  void runForSciJava() {
    options.forEach(option -> option.check(value(option)));
    ImagePlus active = WindowManager.getCurrentImage();
    if (source != null && read(source, command) == null && active != null) {
      setSource(active);
    }
    CommandResults results = run(CommandSession.imageJ());
    info.outputs()
        .forEach(output -> write(field(output), results.value(output.getName(), output.getType())));
  }

  public boolean hasPreview() {
    return command instanceof PlanePreview.Source;
  }

  /** Returns what a run would do to the plane on show. It fails as {@link #run} does. */
  public PlanePreview preview(CommandSession session) {
    command.begin(session);
    return Refusals.guard(((PlanePreview.Source) command)::preview);
  }

  /** Returns a rough preview that is ready at once, if the command has one. */
  public Optional<PlanePreview> draft(CommandSession session) {
    command.begin(session);
    return Refusals.guard(((PlanePreview.Source) command)::draft);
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
