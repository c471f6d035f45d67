package lacuna.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import ij.gui.ImageWindow;
import ij.gui.Plot;
import ij.gui.StackWindow;
import ij.macro.Interpreter;
import ij.measure.ResultsTable;
import java.awt.EventQueue;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.imagej.dialog.OpenImages;
import lacuna.imagej.dialog.WindowPlacement;
import lacuna.imagej.review.MarkedCanvas;
import lacuna.imagej.review.ResultBar;
import lacuna.imagej.review.ReviewWindow;
import lacuna.job.JobResult;
import org.jspecify.annotations.Nullable;

/** Shows a command's outputs, in windows or in batch mode, and leaves its main result active. */
public final class ResultDisplay {
  /** The title of the table that gains a row with each measurement of errors. */
  public static final String ERRORS = "Restoration Errors";

  /** The title of the table that gains a row with each object whose filled share is measured. */
  public static final String SHARES = "Filled Share";

  private static final String MASKED = "Lacuna masked image";

  private ResultDisplay() {}

  /**
   * Returns the open image in which Detect Defects has found a mask, or null for any other image.
   */
  static @Nullable ImagePlus maskedImage(ImagePlus mask) {
    Object id = mask.getProperty(MASKED);
    return id instanceof Integer ? WindowManager.getImage((Integer) id) : null;
  }

  public static void show(
      CommandInvocation call, CommandResults results, @Nullable ImagePlus source) {
    IJ.showProgress(1.0);
    boolean scripted = MenuCommandRunner.isScripted();
    if (source != null) {
      results.selection().ifPresent(roi -> source.setRoi(roi.size() == 0 ? null : roi));
    }
    results.tables().forEach(ResultDisplay::show);
    if (scripted) {
      results.plots().forEach(Plot::show);
    }
    List<ImagePlus> images = new ArrayList<>(results.images().values());
    Collections.reverse(images);
    for (ImagePlus image : images) {
      String title = image.getTitle();
      for (int n = 1; !OpenImages.titled(image.getTitle()).isEmpty(); n++) {
        image.setTitle(title + "-" + n);
      }
      if (!scripted
          && !Interpreter.isBatchMode()
          && source != null
          && image.equals(results.image())
          && image.getProp("Lacuna.filled") != null) {
        showChecked(call, results, source);
      }
      image.show();
      if (image.getWindow() instanceof StackWindow) {
        // A plain stack's window opens with its slider at 1, whichever slice it shows.
        ((StackWindow) image.getWindow()).updateSliceSelector();
      }
    }
    CompanionImages.note(results, source);
    if (source != null
        && results.job().flatMap(JobResult::repair).isPresent()
        && results.images().containsKey("mask")) {
      results.image().setProperty(MASKED, source.getID());
    }
    if (!scripted) {
      showInFront(results);
    } else if (!results.plots().isEmpty() && IJ.isMacro()) {
      // A plot's window asks for the focus, and may get it after the result's. So the result is
      // made the macro's active image, until the macro opens, closes or selects another.
      WindowManager.setTempCurrentImage(results.image());
    }
  }

  /** Shows the plots and the picture of a comparison beside the result, and above it. */
  private static void showInFront(CommandResults results) {
    List<ImageWindow> windows = new ArrayList<>();
    results.plots().forEach(plot -> windows.add(plot.show()));
    Optional.ofNullable(results.images().get("montage"))
        .ifPresent(montage -> windows.add(montage.getWindow()));
    windows.removeIf(Objects::isNull);
    EventQueue.invokeLater(
        () -> {
          for (int n = 0; n < windows.size() && results.image().getWindow() != null; n++) {
            Rectangle result = results.image().getWindow().getBounds();
            Rectangle screen = GUI.getMaxWindowBounds(result.getLocation());
            int height = windows.get(0).getHeight();
            int highest = screen.y + screen.height - windows.size() * height;
            result.y = Math.max(screen.y, Math.min(result.y, highest)) + n * height;
            WindowPlacement.beside(result, windows.get(n));
            windows.get(n).toFront();
          }
        });
  }

  /** Opens a result with the means to check it, and with its review if it is a repair. */
  private static void showChecked(
      CommandInvocation call, CommandResults results, ImagePlus source) {
    ImagePlus result = results.image();
    result.changes = !call.isGiven("output");
    boolean repaired = results.job().flatMap(JobResult::repair).isPresent();
    showBeside(
        result,
        source,
        canvas -> repaired ? ReviewWindow.prepare(call, results, source, canvas) : null);
  }

  /**
   * Opens a result over its source, with the bar beneath it.
   *
   * @param reviewing gives what opens the result's review, if it has one
   */
  static void showBeside(
      ImagePlus result, ImagePlus source, Function<MarkedCanvas, @Nullable Runnable> reviewing) {
    MarkedCanvas canvas = MarkedCanvas.open(result);
    Runnable review = reviewing.apply(canvas);
    EventQueue.invokeLater(
        () -> {
          ImageWindow window = result.getWindow();
          if (window != null) {
            ResultBar bar = new ResultBar(source, canvas);
            if (review != null) {
              bar.addButton("Review", review);
            }
            window.add(bar);
            cover(source, window);
            if (review != null) {
              review.run();
            }
          }
        });
  }

  /** Puts a result's window where its source's is, at its zoom. */
  private static void cover(ImagePlus source, ImageWindow to) {
    ImageWindow from = source.getWindow();
    ImagePlus result = to.getImagePlus();
    if (from != null
        && source.getWidth() == result.getWidth()
        && source.getHeight() == result.getHeight()) {
      to.getCanvas().setMagnification(from.getCanvas().getMagnification());
      to.getCanvas().setSourceRect(new Rectangle(from.getCanvas().getSrcRect()));
      to.getCanvas().setSize(from.getCanvas().getSize());
      to.getCanvas().setMagnification(from.getCanvas().getMagnification());
      to.pack();
      // The bar makes the window higher, and must not end up below the screen.
      Rectangle screen = GUI.getMaxWindowBounds(from);
      to.setLocation(
          from.getX(),
          Math.max(screen.y, Math.min(from.getY(), screen.y + screen.height - to.getHeight())));
    } else {
      to.pack();
    }
    result.repaintWindow();
  }

  private static void show(String title, ResultsTable table) {
    if (!title.equals(ERRORS) && !title.equals(SHARES)) {
      table.show(title);
      FolderResults.attachTo(title, table);
      return;
    }
    // A macro reads the Results table. From the menu, the user's own measurements are left alone.
    boolean scripted = MenuCommandRunner.isScripted();
    ResultsTable earlier =
        scripted ? ResultsTable.getResultsTable() : ResultsTable.getResultsTable(title);
    ResultsTable shared = earlier == null ? new ResultsTable() : earlier;
    // ImageJ puts 0 in a cell that has no value, which would read as an error of 0.
    for (String heading : table.getHeadings()) {
      boolean isNew = !heading.equals("Label") && !shared.columnExists(heading);
      for (int row = 0; isNew && row < shared.size(); row++) {
        shared.setValue(heading, row, Double.NaN);
      }
    }
    for (int row = 0; row < table.size(); row++) {
      shared.incrementCounter();
      for (String heading : shared.getHeadings()) {
        if (!heading.equals("Label")) {
          shared.addValue(heading, Double.NaN);
        }
      }
      for (String heading : table.getHeadings()) {
        if (heading.equals("Label") && table.getLabel(row) != null) {
          shared.addLabel(table.getLabel(row));
        } else if (isText(table, heading, row)) {
          shared.addValue(heading, table.getStringValue(heading, row));
        } else {
          shared.addValue(heading, table.getValue(heading, row));
        }
      }
    }
    shared.show(scripted ? "Results" : title);
  }

  private static boolean isText(ResultsTable table, String heading, int row) {
    return Double.isNaN(table.getValue(heading, row))
        && !table.getStringValue(heading, row).equals("NaN");
  }
}
