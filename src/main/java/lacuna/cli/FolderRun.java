package lacuna.cli;

import ij.measure.ResultsTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lacuna.commands.InpaintFolder;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.io.AtomicOutputs;
import lacuna.ops.BadInputException;

/** Runs {@code inpaint} or {@code repair} on a folder: {@code Inpaint Folder...}. */
final class FolderRun {
  private final ParsedArguments call;
  private final TerminalOutput terminal;

  FolderRun(ParsedArguments call, TerminalOutput terminal) {
    this.call = call;
    this.terminal = terminal;
  }

  int run() {
    CommandInvocation invocation = CommandInvocation.of(InpaintFolder.class);
    if (call.verb == CliVerb.REPAIR) {
      call.requireOnly(call.invocation, "a folder", "resume");
      if (call.has("dark")) {
        throw new BadInputException(
            "--dark does not apply to a folder. Run detect with it once, and inpaint the folder with that mask.");
      }
      call.setValues(call.invocation);
      invocation
          .set("repair", "true")
          .set("detection", call.invocation.set("showmask", "false").macroOptions());
    } else {
      call.requireOnly(invocation, "a folder", "showmask");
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
    List<Path> inputs = call.inputs();
    long failed;
    try (AtomicOutputs outputs =
        new AtomicOutputs(inputs, call.isOn("overwrite") || call.isOn("resume"))) {
      JsonReport.claim(call, outputs);
      CommandResults results = invocation.execute(terminal.session(call.threads()));
      Map<String, Object> report = JsonReport.of(call, invocation, results);
      JsonReport.write(report, call, outputs);
      outputs.commit();
      ResultsTable summary = results.tables().values().iterator().next();
      failed =
          IntStream.range(0, summary.size())
              .filter(row -> summary.getStringValue("status", row).equals("failed"))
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
