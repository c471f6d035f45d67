package lacuna.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.measure.ResultsTable;
import ij.text.TextPanel;
import ij.text.TextWindow;
import java.awt.Canvas;
import java.awt.Component;
import java.awt.Window;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.dialog.OpenImages;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.io.FileNames;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSource;
import lacuna.job.Job;
import lacuna.job.Refusals;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.plate.Camera;
import lacuna.job.plate.CameraSurvey;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordReader;
import lacuna.ops.BadInputException;

/** Opens a file's result for review when its row in a folder's summary is double-clicked. */
final class FolderResults extends MouseAdapter {
  private static final String SOURCE = "source_path";
  private static final String RESULT = "result_path";

  /** A repair's call that needs no escapes, as is so unless it names an image. */
  private static final Pattern REPAIR =
      Pattern.compile("run\\(\"Repair Defects\\.\\.\\.\", \"([^\"\\\\]*)\"\\);");

  private final TextPanel table;

  private FolderResults(TextPanel table) {
    this.table = table;
  }

  /** Listens to the window of a table, if it is a folder's summary. */
  static void attachTo(String title, ResultsTable table) {
    Window window = WindowManager.getWindow(title);
    if (!table.columnExists(RESULT) || !(window instanceof TextWindow)) {
      return;
    }
    TextPanel panel = ((TextWindow) window).getTextPanel();
    for (Component part : panel.getComponents()) {
      // A second batch shows its summary in the same window.
      if (part instanceof Canvas
          && Stream.of(part.getMouseListeners()).noneMatch(FolderResults.class::isInstance)) {
        part.addMouseListener(new FolderResults(panel));
      }
    }
  }

  /** A hand that slips by a pixel gives no click, but still a second press. */
  @Override
  public void mousePressed(MouseEvent event) {
    ResultsTable rows = table.getResultsTable();
    int row = table.getSelectionStart();
    if (event.getClickCount() == 2 && rows != null && row >= 0 && row < rows.size()) {
      String source = rows.getStringValue(SOURCE, row);
      String result = rows.getStringValue(RESULT, row);
      new Thread(
              () -> MenuCommandRunner.guardWithoutMacro("Review", () -> open(source, result)),
              "Lacuna review")
          .start();
    }
  }

  private static void open(String sourceName, String resultName) {
    Path file = FileNames.path(sourceName);
    ImageSource series = ImageFormats.open(file);
    int index =
        IntStream.range(1, series.seriesCount())
            .filter(n -> resultName.contains(series.suffix(n)))
            .findFirst()
            .orElse(0);
    LazyImage image = Refusals.guard(() -> series.read(index));
    ImagePlus source = window(image);
    source.show();
    if (resultName.isEmpty()) {
      IJ.showStatus("This file has no result, so only its source was opened.");
      return;
    }
    Path output = FileNames.path(resultName);
    ImagePlus stored = window(ImageFormats.read(output));
    if (!review(source, ImagePlusImages.of(stored), cameraOf(file, image, output))) {
      stored.setTitle(ImageViews.title(stored.getTitle(), "result"));
      ResultDisplay.showBeside(stored, source, canvas -> null);
    }
  }

  private static ImagePlus window(LazyImage image) {
    return Refusals.guard(
        () ->
            Job.isSmall(image)
                ? ImagePlusImages.toImagePlus(image)
                : ImagePlusImages.toVirtual(image));
  }

  private static Optional<Camera> cameraOf(Path file, LazyImage image, Path output) {
    for (Path folder = output.getParent(); folder != null; folder = folder.getParent()) {
      Optional<CameraSurvey> survey = CameraSurvey.stored(folder);
      if (survey.isPresent()) {
        return survey.get().cameraOf(file, image);
      }
    }
    return Optional.empty();
  }

  /**
   * Repeats a repair, since a file does not hold the findings, and opens its review. Returns false
   * if the result is no repair, or if repeating it does not mark the same pixels.
   */
  private static boolean review(ImagePlus source, LazyImage stored, Optional<Camera> camera) {
    JobRecord record = RecordReader.toContinue(stored, IJ::log);
    Matcher macro = REPAIR.matcher(record.entries.getOrDefault("macro", ""));
    if (!macro.matches()) {
      return false;
    }
    try {
      CommandInvocation call =
          CommandInvocation.of(MenuCommandRunner.load("lacuna.commands.RepairDefects"))
              .setAll(macro.group(1), OpenImages::find)
              .setSource(source);
      // The batch did not keep to a selection that was saved with the file.
      source.deleteRoi();
      CommandSession session = CommandSession.imageJ().withLog(IJ::showStatus);
      Job job = call.plan(session);
      boolean hadCamera = camera.isPresent() && record.entries.containsKey("camera");
      CommandResults results =
          call.withJob(hadCamera ? job.withCamera(camera.get()) : job).run(session);
      JobRecord repeated = results.job().get().record();
      if (!isSame(record.filled, repeated.filled)
          || !isSame(record.corrected, repeated.corrected)) {
        throw new BadInputException("Repeating its repair marks other pixels.");
      }
      ResultDisplay.show(call, results, source);
      results.image().changes = false;
      IJ.log(
          "The review of \""
              + source.getTitle()
              + "\" changes no file. Save its result to keep your decisions.");
      return true;
    } catch (BadInputException e) {
      IJ.log(
          "\""
              + stored.metadata.title
              + "\" opens without its list of findings. "
              + e.getMessage());
      return false;
    }
  }

  private static boolean isSame(LazyMask one, LazyMask other) {
    return one.minus(other).isEmpty() && other.minus(one).isEmpty();
  }
}
