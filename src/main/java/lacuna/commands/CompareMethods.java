package lacuna.commands;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lacuna.imagej.MessageNumbers;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.image.ImagePlusMetadata;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.provenance.FillProvenance;
import lacuna.ops.BadInputException;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Monitor;
import lacuna.ops.Report;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Fills one image with several methods, each at its defaults. */
@Plugin(
    type = Command.class,
    label = "Compare Inpainting Methods...",
    description =
        "Fills with several methods, into one labelled stack and a table of times and errors.",
    visible = false,
    headless = true)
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
  @OptionDetails(order = -1, unit = "or a list, such as tv,auto")
  private String methods = "all";

  @Parameter(
      label = "Truth image",
      description =
          "The undamaged image, against which the errors are measured. It never affects the fills.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private @Nullable ImagePlus truth;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus result;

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
        + " frames if the image has slices of its own. The Results table gets a row for each,"
        + " with errors only if there is a truth image; Simulate Damage makes a case that has one."
        + " A method's first run is slower than later ones.</p>";
  }

  private List<Method> chosen() {
    if (methods.trim().equalsIgnoreCase("all")) {
      return Arrays.asList(Method.values());
    }
    return Arrays.stream(methods.trim().split("[,\\s]+", -1))
        .map(Method::fromKey)
        .distinct()
        .collect(Collectors.toList());
  }

  @Override
  protected void execute() {
    ImagePlus source = image();
    List<Method> chosen = chosen();
    ErrorTable errors = truth == null ? null : new ErrorTable(source, truth, Double.NaN, session());
    Mask mask = mask();
    ResultsTable rows = new ResultsTable();

    ComparisonStack gallery = new ComparisonStack();
    List<Report> reports = new ArrayList<>();
    Map<Method, BadInputException> refusals = new LinkedHashMap<>();
    for (int k = 0; k < chosen.size(); k++) {
      ImagePlusPixels pixels = ImagePlusPixels.copyOf(source, asFloat(), session().monitor());
      InpaintOptions options = options(pixels).withMonitor(part(k, chosen.size()));
      Report report;
      try {
        report = Inpaint.inPlace(chosen.get(k), pixels.img(), mask, options);
      } catch (BadInputException e) {
        refusals.put(chosen.get(k), e);
        continue;
      }
      ImagePlus filled = pixels.toImage(ImagePlusMetadata.title(source, "compared"));
      gallery.add(report.method().key(), filled);
      reports.add(report);
      describe(report, rows);
      if (errors != null) {
        errors.add(filled, mask, rows);
      }
    }
    if (reports.isEmpty()) {
      throw refusals.values().iterator().next();
    }
    logFilled(reports.get(0), mask, image(), MessageNumbers.count(reports.size(), "method"));
    refusals.forEach((method, e) -> log(method.key() + " was left out. " + e.getMessage()));
    ImagePlus stack = gallery.join();
    Mask all = ComparisonStack.repeat(mask, stack.getNFrames());
    for (Report report : reports) {
      FillProvenance.declare(stack, report, all, invocation().macroCall(), this::log);
    }
    result = stack;
    table = rows;
  }

  private void describe(Report report, ResultsTable rows) {
    rows.incrementCounter();
    rows.addLabel(image().getTitle());
    rows.addValue("Method", report.method().key());
    rows.addValue("Seconds", report.seconds());
    rows.addValue("Iterations", report.iterations());
    rows.addValue("Converged", report.converged() ? 1 : 0);
    report.notes().forEach(this::log);
  }

  /** Returns a monitor whose progress covers one of several equal parts. */
  private Monitor part(int index, int count) {
    Monitor whole = session().monitor();
    return new Monitor() {
      @Override
      public void progress(double fraction) {
        whole.progress((index + fraction) / count);
      }

      @Override
      public boolean isCancelled() {
        return whole.isCancelled();
      }
    };
  }
}
