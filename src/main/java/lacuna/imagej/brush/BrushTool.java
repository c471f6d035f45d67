package lacuna.imagej.brush;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.gui.ImageCanvas;
import ij.gui.Toolbar;
import ij.plugin.tool.PlugInTool;
import java.awt.Cursor;
import java.awt.EventQueue;
import java.awt.event.MouseEvent;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.EventDispatchThread;
import lacuna.imagej.LacunaCommand;
import lacuna.imagej.dialog.CommandDialog;
import lacuna.imagej.menu.MenuCommandRunner;
import lacuna.imagej.menu.ResultDisplay;
import lacuna.job.MessageNumbers;
import org.jspecify.annotations.Nullable;

/**
 * The healing brush on the toolbar. Each stroke is a call of the command that {@code
 * plugins.config} names, with the keys {@code stroke}, {@code slice} and {@code frame}, so it
 * records and replays.
 */
public final class BrushTool extends PlugInTool {
  /** The greatest diameter, in pixels. */
  public static final int LARGEST = 1000;

  private static final String NAME = "Healing Brush Tool";

  /** Shared, because ImageJ makes a new tool each time that the menu item is chosen. */
  private static volatile @Nullable CommandInvocation settings;

  /** Heals strokes in the order of painting, off the event thread. Its thread ends when idle. */
  private final Executor worker =
      new ThreadPoolExecutor(
          0,
          1,
          200,
          TimeUnit.MILLISECONDS,
          new LinkedBlockingQueue<>(),
          work -> new Thread(work, "Lacuna brush"));

  private volatile @Nullable Class<? extends LacunaCommand> type;

  // On the event thread only.
  private StrokeTrail.@Nullable Stroke painting;
  private @Nullable StrokeTrail trail;
  private final BrushCursor cursor =
      new BrushCursor(this::size, this::resize, () -> equals(Toolbar.getPlugInTool()));

  // On the worker's thread only.
  private @Nullable StrokeTrail copied;
  private @Nullable ImagePlus copy;

  @Override
  public void run(String className) {
    Class<? extends LacunaCommand> command = MenuCommandRunner.load(className);
    MenuCommandRunner.guard(
        NAME,
        () -> {
          CommandInvocation invocation =
              MenuCommandRunner.fromMacro(CommandInvocation.of(command), null);
          if (invocation.text("stroke").isEmpty()) {
            type = command;
            settings = settings == null || Macro.getOptions() != null ? invocation : settings;
            addToToolbar();
            IJ.showStatus("Paint over damage. Size: [ and ]. Options: double-click the icon.");
          } else {
            new MenuCommandRunner().run(className);
          }
        });
  }

  /**
   * The toolbar keeps the graphics context that it draws with in one field. A change of tool on
   * another thread can dispose of that context while the event thread paints with it.
   */
  private void addToToolbar() {
    if (Toolbar.getInstance() == null) {
      return;
    }
    try {
      EventDispatchThread.invokeAndWait(Executors.callable(() -> Toolbar.addPlugInTool(this)));
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    }
  }

  @Override
  public String getToolName() {
    return NAME;
  }

  /** The icon is an adhesive bandage. */
  @Override
  public String getToolIcon() {
    return "Cda6H0bb0f44f00C742G0bb0f44f00CfffH4884b77b00C742D77D88D78D87";
  }

  @Override
  public void showOptionsDialog() {
    Class<? extends LacunaCommand> command = type;
    CommandInvocation current = settings;
    if (command != null && current != null) {
      Map<String, String> entries = new HashMap<>();
      current.options().forEach(option -> entries.put(option.key(), current.text(option.key())));
      Runnable ask =
          () -> {
            CommandInvocation chosen =
                new CommandDialog(command, null, entries, Collections.emptyMap()).ask();
            settings = chosen == null ? settings : chosen;
          };
      new Thread(() -> MenuCommandRunner.guardWithoutMacro(NAME, ask), NAME + " options").start();
    }
  }

  @Override
  public void mouseMoved(ImagePlus image, MouseEvent event) {
    image.getCanvas().setCursor(Cursor.getPredefinedCursor(Cursor.CROSSHAIR_CURSOR));
    cursor.moveTo(image.getCanvas(), event);
  }

  private int size() {
    CommandInvocation chosen = settings;
    return chosen == null ? 1 : Integer.parseInt(chosen.text("size"));
  }

  private void resize(int wanted) {
    CommandInvocation chosen = settings;
    if (chosen != null) {
      int size = Math.max(1, Math.min(LARGEST, wanted));
      chosen.set("size", Integer.toString(size));
      IJ.showStatus("Brush size: " + MessageNumbers.count(size, "pixel"));
    }
  }

  @Override
  public void mousePressed(ImagePlus image, MouseEvent event) {
    if (settings != null) {
      trail =
          trail != null && trail.isShowingOn(image.getCanvas()) ? trail : new StrokeTrail(image);
      painting = trail.begin(size());
    }
    mouseDragged(image, event);
  }

  @Override
  public void mouseDragged(ImagePlus image, MouseEvent event) {
    ImageCanvas canvas = image.getCanvas();
    if (painting != null) {
      painting.add(canvas.offScreenX(event.getX()), canvas.offScreenY(event.getY()));
      cursor.moveTo(canvas, event);
    }
    event.consume();
  }

  @Override
  public void mouseReleased(ImagePlus image, MouseEvent event) {
    mouseDragged(image, event);
    StrokeTrail.Stroke stroke = painting;
    StrokeTrail shown = trail;
    painting = null;
    if (stroke == null || shown == null || type == null || settings == null) {
      return;
    }
    CommandInvocation invocation =
        CommandInvocation.of(type).copyFrom(settings).set("stroke", stroke.points());
    invocation.set("slice", image.getNSlices() > 1 ? Integer.toString(image.getZ()) : "0");
    invocation.set("frame", image.getNFrames() > 1 ? Integer.toString(image.getT()) : "0");
    worker.execute(
        () -> {
          try {
            MenuCommandRunner.guardWithoutMacro(NAME, () -> heal(invocation, image, shown));
          } finally {
            EventQueue.invokeLater(() -> shown.end(stroke));
          }
        });
  }

  @SuppressWarnings("ReferenceEquality") // ROIs of the same bounds count as equal.
  private void heal(CommandInvocation invocation, ImagePlus painted, StrokeTrail shown) {
    // Strokes that were painted while the first still made the copy belong on that copy.
    ImagePlus target = shown == copied && copy != null ? copy : painted;
    CommandResults results =
        invocation.setSource(target).run(CommandSession.imageJ().withLog(IJ::showStatus));
    MenuCommandRunner.record(invocation, target);
    ResultDisplay.show(invocation, results, target);
    if (!results.images().isEmpty()) {
      copied = shown;
      copy = results.image();
    }
  }
}
