package lacuna.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import lacuna.commands.CompareMethods;
import lacuna.commands.InpaintFolder;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import lacuna.imagej.SideOutput;
import lacuna.io.ImageFormats;
import lacuna.ops.BadInputException;
import lacuna.ops.Version;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Defines and parses the flags of one verb. There is one flag for each parameter of the verb's
 * command, and a few more for files and threads.
 */
final class VerbFlags {
  private static final String PROGRAM = "java -jar lacuna-cli.jar";

  private final CliVerb verb;
  private final CommandInvocation invocation;
  private final CommandSpec spec = CommandSpec.create().interpolateVariables(false);

  private VerbFlags(CliVerb verb) {
    this.verb = verb;
    invocation = verb.invocation();
    spec.name(PROGRAM + " " + verb.word());
    spec.parser().expandAtFiles(false).posixClusteredShortOptionsAllowed(false);
    spec.usageMessage()
        .description(verb.summary)
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100)
        .longOptionsMaxWidth(24);
    if (invocation.needsSource()) {
      spec.addPositional(
          PositionalParamSpec.builder()
              .index("0")
              .arity("1")
              .required(true)
              .paramLabel("IN")
              .type(String.class)
              .description(
                  "The input: " + ImageFormats.names() + ", or OME-Zarr. It is never changed.")
              .build());
    }
    addValue(
        "output",
        "OUT",
        verb.output.replace("FORMATS", ImageFormats.outputExtensions())
            + SideOutput.help(invocation, ""));
    addSwitch("overwrite", "Replaces outputs that exist.");
    addValue("report", "FILE.json", "Also writes what was done, as JSON.");
    if (verb == CliVerb.EVALUATE) {
      add(CommandInvocation.of(CompareMethods.class).option("methods"), "");
    } else if (invocation.needsSource()) {
      addSwitch(
          "sequence", "Reads the folder IN as one stack, in the order of the files' numbers.");
      addValue(
          "series",
          "N",
          "For a file of several images, such as stage positions: which one. Default: each.");
    }
    invocation.options().stream()
        .filter(option -> spec.findOption(option.key()) == null)
        .forEach(option -> add(option, ""));
    if (verb == CliVerb.INPAINT) {
      for (CommandOption option : CommandInvocation.of(InpaintFolder.class).options()) {
        if (!option.key().equals("input") && spec.findOption(option.key()) == null) {
          add(option, "For a folder: ");
        }
      }
    }
    if (verb != CliVerb.INPAINT && verb.takesFolder()) {
      CommandInvocation folder = CommandInvocation.of(InpaintFolder.class);
      verb.folderKeys().forEach(key -> add(folder.option(key), "For a folder: "));
    }

    addValue("threads", "N", "How many cores to use. It never changes the result. Default: all.");
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Shows this.").build());
  }

  static VerbFlags of(CliVerb verb) {
    return new VerbFlags(verb);
  }

  private void add(CommandOption option, String scope) {
    String text = scope + option.description();
    if (option.isMask()) {
      text += " Or a .roi file, a RoiSet.zip, or a .txt file with x y width height on each line.";
    }
    text += SideOutput.help(invocation, option.key());
    if (!option.choices().isEmpty()) {
      text += " One of: " + String.join(", ", option.choices()) + ".";
    }
    String initial = option.defaultText();
    if (!initial.isEmpty() && !initial.equals("false")) {
      text += " Default: " + initial + ".";
    }
    if (option.type() == CommandOption.Type.BOOLEAN) {
      addSwitch(option.key(), text);
    } else {
      addValue(option.key(), label(option.type()), text);
    }
  }

  private static String label(CommandOption.Type type) {
    switch (type) {
      case IMAGE:
        return "FILE";
      case INTEGER:
        return "N";
      case CHOICE:
        return "NAME";
      default:
        return type.name();
    }
  }

  private void addValue(String key, String label, String text) {
    spec.addOption(flag(key, text).type(String.class).arity("1").paramLabel(label).build());
  }

  /** A switch stands alone, or as {@code --key=false}. */
  private void addSwitch(String key, String text) {
    spec.addOption(flag(key, text).type(Boolean.class).build());
  }

  private static OptionSpec.Builder flag(String key, String text) {
    return OptionSpec.builder("--" + key).description(text.replace("%", "%%"));
  }

  List<String> names() {
    return spec.options().stream().map(OptionSpec::longestName).collect(Collectors.toList());
  }

  ParsedArguments parse(String[] args, Path directory) {
    ParseResult parsed;
    try {
      parsed = new CommandLine(spec).parseArgs(args);
    } catch (ParameterException e) {
      throw new BadInputException(explain(e) + " See " + verb.word() + " --help.", e);
    }
    Map<String, String> given = new LinkedHashMap<>();
    for (OptionSpec option : parsed.matchedOptions()) {
      Object value = option.getValue();
      given.put(option.longestName().substring(2), String.valueOf(value));
    }
    return new ParsedArguments(
        verb, invocation, parsed.matchedPositionalValue(0, ""), given, directory);
  }

  private static String explain(ParameterException e) {
    if (!(e instanceof UnmatchedArgumentException)) {
      return e.getMessage() + ".";
    }
    String word = ((UnmatchedArgumentException) e).getUnmatched().get(0);
    return word.startsWith("-")
        ? "There is no option " + word + "."
        : "\"" + word + "\" is one word too many. Put quotes around a path with spaces.";
  }

  String usage() {
    return new CommandLine(spec).setSeparator(" ").getUsageMessage(Help.Ansi.OFF);
  }

  static String version() {
    return "Lacuna " + Version.number() + System.lineSeparator();
  }

  static String overview() {
    StringBuilder text = new StringBuilder();
    text.append(String.format("Usage: %s VERB [OPTIONS]%n%n", PROGRAM));
    for (CliVerb verb : CliVerb.values()) {
      text.append(String.format(Locale.ROOT, "  %-8s %s%n", verb.word(), verb.summary));
    }
    return text.append(
            String.format(
                "%nFor example: %s inpaint in.tif --mask mask.tif --output out.tif%n"
                    + "VERB --help lists a verb's options. --version gives the release.%n"
                    + "Exit status: 0 done, 2 bad input or usage, 1 anything else.%n",
                PROGRAM))
        .toString();
  }
}
