package lacuna.commands;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import lacuna.imagej.CommandResults;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.menu.ResultDisplay;
import lacuna.job.Job;
import lacuna.job.JobMessages;
import lacuna.job.JobOutput;
import lacuna.job.JobResult;
import lacuna.job.MessageNumbers;
import lacuna.job.mask.LazyMask;
import lacuna.job.task.JobContext;
import lacuna.ops.BadInputException;
import lacuna.ops.Method;
import lacuna.ops.Report;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Fills one image with several methods, each at its defaults. */
@Plugin(
    type = Command.class,
    label = "Compare Inpainting Methods...",
    description =
        "Fills with several methods, into one labelled stack and a table of times and errors.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class CompareMethods extends FillCommand {
  private static final List<String> PER_METHOD =
      Arrays.asList(
          "denoise lambda lambdaimage alpha epsilon gamma mu iterations tolerance random source sourcefrom"
              .split(" ", -1));

  @Parameter(
      label = "Methods",
      description = "all, or names separated by commas, such as tv,biharmonic,auto.",
      required = false,
      persist = false)
  @OptionDetails(order = -1, methods = true)
  private String methods = "all";

  @Parameter(
      label = "Truth image",
      description =
          "The undamaged image, against which the errors are measured. It never affects the fills.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private @Nullable Object truth;

  @Parameter(
      label = "Show the results side by side",
      description =
          "Also gives a picture of all results, enlarged on the damage, with their errors.",
      required = false,
      persist = false)
  private boolean sidebyside;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus result;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus montage;

  @Parameter(type = ItemIO.OUTPUT, label = "Results")
  @Nullable ResultsTable table;

  /** The method that decides which of the inherited rows a dialog shows: it hides none of them. */
  @Override
  Method method() {
    return Method.TV;
  }

  @Override
  protected boolean takes(String key) {
    return !PER_METHOD.contains(key);
  }

  @Override
  protected String help() {
    return super.help()
        + "<p>Each method runs at its defaults. The results become the slices of one stack, or its"
        + " frames if the image has slices of its own. A table gets a row for each,"
        + " with errors only if there is a truth image; Simulate Damage makes a case that has one."
        + " A method's first run is slower than later ones.</p>";
  }

  @Override
  protected @Nullable String suggested(String key) {
    return key.equals("sidebyside") ? "true" : super.suggested(key);
  }

  @Override
  protected String checkInputs() {
    chosen();
    return super.checkInputs();
  }

  private List<Method> chosen() {
    if (methods.equals("none")) {
      throw new BadInputException("Choose at least one method.");
    } else if (methods.trim().equalsIgnoreCase("all")) {
      return Arrays.asList(Method.values());
    }
    return Arrays.stream(methods.trim().split("[,\\s]+", -1))
        .map(Method::fromKey)
        .distinct()
        .collect(Collectors.toList());
  }

  @Override
  protected void execute(CommandResults made) {
    List<Method> chosen = chosen();
    ErrorTable errors =
        truth == null
            ? null
            : new ErrorTable(image(), input("truth", truth).image, Double.NaN, session());
    LazyMask mask = mask();
    ResultsTable rows = new ResultsTable();
    List<JobResult> done = new ArrayList<>();
    Map<Method, BadInputException> refusals = new LinkedHashMap<>();
    for (int k = 0; k < chosen.size(); k++) {
      Job job = job(mask, commonSettings(chosen.get(k)));
      JobContext share =
          context().inMemory().part((double) k / chosen.size(), (k + 1.0) / chosen.size());
      try {
        done.add(job.run(share));
      } catch (BadInputException e) {
        refusals.put(chosen.get(k), e);
      }
    }
    if (done.isEmpty()) {
      throw refusals.values().iterator().next();
    }
    log(JobMessages.filled(done.get(0), MessageNumbers.count(done.size(), "method")));
    done.get(0).census().coverageWarning().ifPresent(this::log);
    for (JobResult each : done) {
      describe(each.report().get(), rows);
      if (errors != null) {
        errors.add(each.image(), mask, rows);
      }
    }
    refusals.forEach((method, e) -> log(method.key() + " was left out. " + e.getMessage()));
    made.resemble(source());
    made.add("result", ComparisonStack.join(done));
    if (sidebyside && done.get(0).census().pixels() > 0) {
      ComparisonMontage picture = new ComparisonMontage(source(), mask);
      if (truth != null) {
        picture.add(input("truth", truth).image, "Truth", "");
      }
      for (int row = 0; row < done.size(); row++) {
        picture.add(
            done.get(row).image(),
            rows.getStringValue("Method", row),
            (errors == null
                    ? ""
                    : "RMSE " + MessageNumbers.rounded(rows.getValue("RMSE_mask", row)) + ", ")
                + String.format(Locale.ROOT, "%.2f s", rows.getValue("Seconds", row)));
      }
      made.add("montage", JobOutput.plain(picture.image()));
    }
    made.add(ResultDisplay.ERRORS, rows);
  }

  private void describe(Report report, ResultsTable rows) {
    rows.incrementCounter();
    rows.addLabel(image().metadata.title);
    rows.addValue("Method", report.method().key());
    rows.addValue("Seconds", report.seconds());
    rows.addValue("Iterations", report.iterations());
    rows.addValue("Converged", report.converged() ? 1 : 0);
    report.notes().forEach(this::log);
  }
}
