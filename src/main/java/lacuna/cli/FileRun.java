package lacuna.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import ij.measure.ResultsTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.FileDestination;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSource;
import lacuna.job.Job;
import lacuna.job.task.TaskRunner;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/** Runs a verb on each series of a file, or on a sequence of files. */
final class FileRun {
  private final ParsedArguments call;
  private final TerminalOutput terminal;
  private final TaskRunner runner;
  private final List<String> messages = new ArrayList<>();
  private final List<Path> inputs;
  private final AtomicOutputs outputs;

  FileRun(ParsedArguments call, TerminalOutput terminal, TaskRunner runner) {
    this.call = call;
    this.terminal = terminal;
    this.runner = runner;
    inputs = call.inputs();
    outputs = new AtomicOutputs(inputs, call.isOn("overwrite"));
  }

  int run() {
    call.requireOnly(call.invocation, "a single image", "sequence", "series");
    call.setValues(call.invocation);
    if (call.verb.printsTable()) {
      terminal.keepOutputClean();
    }
    Path output = call.has("output") || !call.verb.printsTable() ? call.path("output") : null;
    boolean tableOnly = output != null && call.verb.givesOnlyTable();
    ImageSource source = call.open(call.input());
    inputs.addAll(source.files);
    try (AtomicOutputs files = outputs) {
      Map<Integer, @Nullable FileDestination> series = claim(source, tableOnly ? null : output);
      if (output != null && tableOnly) {
        TableExport.claim(output, files);
      }
      JsonReport.claim(call, files);
      long stamp = call.setImages(call.invocation, this::say);
      List<Map<String, Object>> reports = new ArrayList<>();
      List<ResultsTable> tables = new ArrayList<>();
      series.forEach(
          (index, destination) -> {
            CommandResults results = run(source, index, destination, stamp);
            reports.add(JsonReport.of(call, call.invocation, results));
            tables.addAll(results.tables().values());
          });
      String table = TableExport.csv(tables);
      if (output != null && tableOnly) {
        files.write(output, out -> out.write(table.getBytes(UTF_8)));
      }
      Map<String, Object> report = JsonReport.combine(reports);
      report.put("messages", messages);
      JsonReport.write(report, call, files);
      files.commit();
      terminal.print(table);
    }
    return Main.DONE;
  }

  private synchronized void say(String message) {
    messages.add(message);
    terminal.say(message);
  }

  /** Returns the series to work on, each with the place of its image if that is written. */
  private Map<Integer, @Nullable FileDestination> claim(ImageSource source, @Nullable Path output) {
    int count = source.seriesCount();
    int chosen = call.count("series", 0);
    if (chosen > count) {
      throw new BadInputException(
          "series must be at most " + count + " for this file, not " + chosen + ".");
    }
    Map<Integer, @Nullable FileDestination> series = new TreeMap<>();
    for (int index = Math.max(0, chosen - 1); index < (chosen == 0 ? count : chosen); index++) {
      String suffix = suffix(source, index);
      call.invocation.claimNamedFiles(outputs, suffix);
      series.put(
          index,
          output == null
              ? null
              : new FileDestination(
                  call.invocation,
                  FileNames.withSuffix(output, suffix),
                  outputs,
                  ImageFormats.isStore(call.input())));
    }
    if (output != null && series.size() > 1) {
      say(
          ("The input has " + count + " series, so there is a result for each, from ")
              + (FileNames.name(FileNames.withSuffix(output, source.suffix(0)))
                  + " on. --series picks one."));
    }
    return series;
  }

  private String suffix(ImageSource source, int index) {
    return call.has("series") ? "" : source.suffix(index);
  }

  /** Runs the command on one series. Only the work on a large image is journalled. */
  private CommandResults run(
      ImageSource file, int index, @Nullable FileDestination destination, long sideStamp) {
    LazyImage image = file.read(index);
    image.metadata.notes.forEach(this::say);
    if (destination != null && call.verb != CliVerb.DETECT && !call.isOn("float")) {
      ImageFormats.forOutput(
          call.path("output"), image); // Refuses now, rather than after the work.
    }
    boolean small = Job.isSmall(image) && !call.has("block");
    call.invocation.setSource(small ? image.inMemory() : image);
    CommandSession session = terminal.session(call.threads()).withLog(this::say);
    CommandResults results =
        destination == null
            ? call.invocation.execute(session)
            : destination.run(
                session,
                small
                    ? null
                    : call.input().toAbsolutePath()
                        + " "
                        + index
                        + " "
                        + file.stamp()
                        + " "
                        + sideStamp,
                runner);
    if (runner.leads()) {
      FileDestination.writeNamedFiles(results, outputs, suffix(file, index));
    }
    return results;
  }
}
