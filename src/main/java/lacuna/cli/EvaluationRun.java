package lacuna.cli;

import ij.measure.ResultsTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.commands.CompareMethods;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSequence;
import lacuna.job.Job;
import lacuna.ops.BadInputException;

/**
 * Runs the verb {@code evaluate}. It adds simulated damage to each intact image of a folder, or to
 * a single image, fills it with each method, and reports the errors. The damaged and filled images
 * stay in memory.
 */
final class EvaluationRun {
  private static final String[] SCORES = {"Seconds", "RMSE_mask", "PSNR_mask", "MSSIM_mask"};

  private final ParsedArguments call;
  private final TerminalOutput terminal;
  private final ResultsTable table = new ResultsTable();

  /** Each method's scores, with an array for each image. */
  private final Map<String, List<double[]>> scores = new LinkedHashMap<>();

  EvaluationRun(ParsedArguments call, TerminalOutput terminal) {
    this.call = call;
    this.terminal = terminal;
  }

  int run() {
    terminal.keepOutputClean();
    call.setValues(call.invocation);
    List<Path> files = images();
    try (AtomicOutputs outputs = new AtomicOutputs(files, call.isOn("overwrite"))) {
      if (call.has("output")) {
        TableExport.claim(call.path("output"), outputs);
      }
      JsonReport.claim(call, outputs);
      int unread = 0;
      for (Path file : files) {
        unread += evaluate(file) ? 0 : 1;
      }
      scores.forEach(
          (method, rows) ->
              addRow(
                  "Mean of " + rows.size(),
                  method,
                  IntStream.range(0, SCORES.length)
                      .mapToDouble(
                          k ->
                              rows.stream().mapToDouble(row -> row[k]).average().orElse(Double.NaN))
                      .toArray()));
      String csv = TableExport.csv(Collections.singletonList(table));
      if (call.has("output")) {
        outputs.write(call.path("output"), out -> out.write(csv.getBytes(StandardCharsets.UTF_8)));
      }
      Map<String, Object> report = JsonReport.start(call);
      report.put("table", TableExport.rows(table));
      JsonReport.write(report, call, outputs);
      outputs.commit();
      terminal.print(csv);
      return unread == 0 ? Main.DONE : Main.BAD_INPUT;
    }
  }

  private List<Path> images() {
    if (!Files.isDirectory(call.input()) || ImageFormats.isStore(call.input())) {
      return Collections.singletonList(call.input());
    }
    try {
      List<Path> files =
          ImageSequence.list(call.input()).stream()
              .filter(file -> ImageFormats.named(file).isPresent())
              .collect(Collectors.toList());
      if (files.isEmpty()) {
        throw new BadInputException(
            call.input()
                + " holds no image. Give a folder of intact images: "
                + ImageFormats.names()
                + ".");
      }
      return files;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot list " + call.input(), e);
    }
  }

  /** Adds an image's rows. Returns false, with a message, if it cannot be read. */
  private boolean evaluate(Path file) {
    LazyImage truth;
    try {
      LazyImage image = ImageFormats.read(file);
      truth = Job.isSmall(image) ? image.inMemory() : image;
      truth.metadata.notes.forEach(terminal::say);
    } catch (BadInputException e) {
      terminal.fail(String.valueOf(e.getMessage()));
      return false;
    }

    CommandSession session = terminal.session(call.threads());
    CommandResults damaged = call.invocation.setSource(truth).execute(session);
    CommandResults compared =
        CommandInvocation.of(CompareMethods.class)
            .setSource(damaged.output("result").image)
            .setImage("mask", damaged.output("mask").image)
            .setImage("truth", truth)
            .set("methods", call.given.getOrDefault("methods", "all"))
            .execute(session);
    for (ResultsTable own : compared.tables().values()) {
      for (int row = 0; row < own.size(); row++) {
        double[] values = new double[SCORES.length];
        for (int k = 0; k < values.length; k++) {
          values[k] = own.getValue(SCORES[k], row);
        }
        String method = own.getStringValue("Method", row);
        scores.computeIfAbsent(method, key -> new ArrayList<>()).add(values);
        addRow(FileNames.name(file), method, values);
      }
    }
    return true;
  }

  private void addRow(String image, String method, double[] values) {
    table.incrementCounter();
    table.addValue("Image", image);
    table.addValue("Method", method);
    for (int k = 0; k < SCORES.length; k++) {
      table.addValue(SCORES[k], values[k]);
    }
  }
}
