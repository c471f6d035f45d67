package lacuna.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.ImageWindow;
import ij.gui.Plot;
import ij.gui.StackWindow;
import ij.measure.ResultsTable;
import java.awt.EventQueue;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import lacuna.imagej.CommandResults;
import lacuna.imagej.dialog.OpenImages;
import lacuna.imagej.preview.ComparisonBar;
import lacuna.job.JobResult;
import org.jspecify.annotations.Nullable;

/** Shows a command's outputs, in windows or in batch mode, and leaves its main result active. */
public final class ResultDisplay {
  /** The title of the table that gains a row with each measurement of errors. */
  public static final String ERRORS = "Restoration Errors";

  private static final String MASKED = "Lacuna masked image";

  private ResultDisplay() {}

  /**
   * Returns the open image in which Detect Defects has found a mask, or null for any other image.
   */
  static @Nullable ImagePlus maskedImage(ImagePlus mask) {
    Object id = mask.getProperty(MASKED);
    return id instanceof Integer ? WindowManager.getImage((Integer) id) : null;
  }

  public static void show(CommandResults results, @Nullable ImagePlus source) {
    IJ.showProgress(1.0);
    if (source != null) {
      results.selection().ifPresent(roi -> source.setRoi(roi.size() == 0 ? null : roi));
    }
    results.tables().forEach(ResultDisplay::show);
    for (Plot plot : results.plots()) {
      plot.show();
    }
    List<ImagePlus> images = new ArrayList<>(results.images().values());
    Collections.reverse(images);
    for (ImagePlus image : images) {
      String title = image.getTitle();
      for (int n = 1; !OpenImages.titled(image.getTitle()).isEmpty(); n++) {
        image.setTitle(title + "-" + n);
      }
      image.show();
      if (image.getWindow() instanceof StackWindow) {
        // A plain stack's window opens with its slider at 1, whichever slice it shows.
        ((StackWindow) image.getWindow()).updateSliceSelector();
      }
    }
    if (source != null
        && results.job().flatMap(JobResult::repair).isPresent()
        && results.images().containsKey("mask")) {
      results.image().setProperty(MASKED, source.getID());
    }
    if (source != null
        && !MenuCommandRunner.isScripted()
        && !images.isEmpty()
        && results.image().getProp("Lacuna.filled") != null) {
      results.image().changes = true;
      EventQueue.invokeLater(() -> cover(source, results.image()));
    }
    if (!results.plots().isEmpty() && IJ.isMacro() && MenuCommandRunner.isScripted()) {
      // A plot's window asks for the focus, and may get it after the result's. So the result is
      // made the macro's active image, until the macro opens, closes or selects another.
      WindowManager.setTempCurrentImage(results.image());
    }
  }

  /** Puts a result's window where its source's is, at its zoom, with the means to compare them. */
  private static void cover(ImagePlus source, ImagePlus result) {
    ImageWindow from = source.getWindow();
    ImageWindow to = result.getWindow();
    if (from != null
        && to != null
        && source.getWidth() == result.getWidth()
        && source.getHeight() == result.getHeight()) {
      to.add(new ComparisonBar(source, result));
      to.getCanvas().setMagnification(from.getCanvas().getMagnification());
      to.getCanvas().setSourceRect(new Rectangle(from.getCanvas().getSrcRect()));
      to.getCanvas().setSize(from.getCanvas().getSize());
      to.getCanvas().setMagnification(from.getCanvas().getMagnification());
      to.pack();
      to.setLocation(from.getLocation());
      result.repaintWindow();
    }
  }

  private static void show(String title, ResultsTable table) {
    if (!title.equals(ERRORS)) {
      table.show(title);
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
