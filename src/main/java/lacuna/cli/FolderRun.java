package lacuna.cli;

import ij.measure.ResultsTable;
import java.nio.file.Files;
import java.util.stream.IntStream;
import lacuna.commands.InpaintFolder;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.io.AtomicOutputs;
import lacuna.job.folder.SummaryRow;
import lacuna.ops.BadInputException;

/**
 * Runs a verb whose input is a folder, by passing its flags on to the command {@code Inpaint
 * Folder...}.
 */
final class FolderRun {
  private final ParsedArguments call;
  private final TerminalOutput terminal;

  FolderRun(ParsedArguments call, TerminalOutput terminal) {
    this.call = call;
    this.terminal = terminal;
  }

  int run() {
    CommandInvocation invocation = CommandInvocation.of(InpaintFolder.class);
    if (call.verb == CliVerb.INPAINT) {
      call.requireOnly(invocation, "a folder", "showmask");
    } else {
      call.requireOnly(call.invocation, "a folder", call.verb.folderKeys().toArray(new String[0]));
      call.setValues(call.invocation);
      if (call.invocation.takes("showmask")) {
        call.invocation.set("showmask", "false"); // A folder always gets its masks.
      }
      invocation
          .set(call.verb.folderSwitch(), "true")
          .set("detection", call.invocation.macroOptions());
    }
    invocation.set("input", call.input().toString()).set("output", call.path("output").toString());
    if (call.has("mask")) {
      String key = Files.isDirectory(call.path("mask")) ? "masks" : "maskfile";
      if (call.has(key)) {
        throw new BadInputException("Give either --mask or --" + key + ", not both.");
      }
      invocation.set(key, call.path("mask").toString());
    }
    call.setValues(invocation);
    call.setImages(invocation, terminal::say, "mask");
    long failed;
    try (AtomicOutputs outputs =
        new AtomicOutputs(call.inputs(), call.isOn("overwrite") || call.isOn("resume"))) {
      JsonReport.claim(call, outputs);
      CommandResults results = invocation.execute(terminal.session(call.threads()));
      JsonReport.write(JsonReport.of(call, invocation, results), call, outputs);
      outputs.commit();
      ResultsTable summary = results.tables().values().iterator().next();
      failed =
          IntStream.range(0, summary.size())
              .filter(row -> summary.getStringValue("status", row).equals(SummaryRow.FAILED))
              .count();
    }
    if (failed > 0) {
      throw new BadInputException(
          failed
              + " of the images failed. The summary says why; mend them and run again with --resume.");
    }
    return Main.DONE;
  }
}
