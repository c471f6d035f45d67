package lacuna.cli;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import lacuna.imagej.RoiSet;
import lacuna.io.FileNames;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSequence;
import lacuna.io.ImageSource;
import lacuna.job.Job;
import lacuna.ops.BadInputException;

/** A parsed command line: the verb, its input, and the text of each flag that was given. */
final class ParsedArguments {
  static final List<String> COMMON = Arrays.asList("output", "overwrite", "report", "threads");

  final CliVerb verb;
  final CommandInvocation invocation;
  final Map<String, String> given;
  private final String input;

  /** What relative paths start from. It is empty, unless another process has taken the call. */
  private final Path directory;

  ParsedArguments(
      CliVerb verb,
      CommandInvocation invocation,
      String input,
      Map<String, String> given,
      Path directory) {
    this.directory = directory;
    this.verb = verb;
    this.invocation = invocation;
    this.input = input;
    this.given = given;
  }

  boolean has(String key) {
    return given.containsKey(key);
  }

  boolean isOn(String key) {
    return "true".equals(given.get(key));
  }

  Path input() {
    return toPath("IN", input);
  }

  /** Returns the path that a flag gives, or refuses the call for lacking it. */
  Path path(String key) {
    return toPath("--" + key, given.getOrDefault(key, ""));
  }

  private Path toPath(String flag, String text) {
    if (text.isEmpty()) {
      throw new BadInputException(flag + " is missing. Give it a path.");
    }
    if (text.matches("[a-zA-Z][a-zA-Z0-9+]+://.*")) {
      throw new BadInputException(text + " is a URL. Lacuna reads and writes mounted files only.");
    }
    return directory.resolve(FileNames.path(text));
  }

  /** Returns every file that the call reads. */
  List<Path> inputs() {
    List<Path> inputs = new ArrayList<>();
    if (invocation.needsSource()) {
      inputs.add(input());
    }
    for (CommandOption option : invocation.options()) {
      if (option.type() == CommandOption.Type.IMAGE && has(option.key())) {
        inputs.add(path(option.key()));
      }
    }
    for (String key : new String[] {"masks", "maskfile"}) {
      if (has(key)) {
        inputs.add(path(key));
      }
    }
    return inputs;
  }

  int threads() {
    return count("threads", Runtime.getRuntime().availableProcessors());
  }

  int count(String key, int absent) {
    String text = given.get(key);
    if (text != null && !text.matches("[1-9][0-9]{0,3}")) {
      throw new BadInputException(
          key + " must be a whole number from 1 to 9999, not \"" + text + "\".");
    }
    return text == null ? absent : Integer.parseInt(text);
  }

  /** Refuses a flag that neither an invocation nor the run that uses it has. */
  void requireOnly(CommandInvocation target, String kind, String... more) {
    for (String key : given.keySet()) {
      boolean known = COMMON.contains(key) || Arrays.asList(more).contains(key);
      if (!known && target.options().stream().noneMatch(option -> option.key().equals(key))) {
        throw new BadInputException("--" + key + " does not apply to " + kind + ". Leave it out.");
      }
    }
  }

  /** Sets the options of an invocation that are not images. */
  void setValues(CommandInvocation target) {
    for (CommandOption option : target.options()) {
      String text = given.get(option.key());
      // The command line writes the output itself, since it has the report and the series too.
      boolean own = option.isDestination() && COMMON.contains(option.key());
      if (text != null && option.type() != CommandOption.Type.IMAGE && !own) {
        target.set(option.key(), text);
      }
    }
  }

  /**
   * Opens a file or, with {@code --sequence}, a folder. The call's other inputs are no part of it.
   */
  ImageSource open(Path path) {
    return isOn("sequence") ? ImageSequence.open(path, inputs()) : ImageFormats.open(path);
  }

  /**
   * Opens the files that an invocation's image options name, but for some keys.
   *
   * @return a number that changes whenever one of those files does
   */
  long setImages(CommandInvocation target, Consumer<String> log, String... except) {
    long stamp = 0;
    for (CommandOption option : target.options()) {
      String key = option.key();
      if (option.type() != CommandOption.Type.IMAGE
          || !has(key)
          || Arrays.asList(except).contains(key)) {
        continue;
      }
      File file = path(key).toFile();
      if (option.isMask() && RoiSet.isNamed(path(key))) {
        target.setImage(key, RoiSet.readMask(path(key), log));
        stamp = 31 * (31 * stamp + file.length()) + file.lastModified();
        continue;
      }
      ImageSource source =
          file.isDirectory() && !ImageFormats.isStore(path(key))
              ? open(path(key))
              : ImageFormats.open(path(key));
      LazyImage stored = source.readOnly();
      LazyImage image = Job.isSmall(stored) ? stored.inMemory() : stored;
      if (!option.isMask()) {
        image.metadata.notes.forEach(log);
      }
      target.setImage(key, option.isMask() ? RoiSet.asMask(image, log) : image);
      stamp = 31 * stamp + source.stamp();
    }
    return stamp;
  }
}
