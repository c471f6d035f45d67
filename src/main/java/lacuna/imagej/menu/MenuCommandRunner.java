package lacuna.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import lacuna.imagej.CommandForm;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.LacunaCommand;
import lacuna.imagej.dialog.FormDialog;
import lacuna.imagej.dialog.LabelText;
import lacuna.imagej.dialog.OpenImages;
import lacuna.imagej.macro.MacroOptions;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Runs a command from ImageJ's menus or from a macro. {@code plugins.config} passes its class name.
 *
 * <p>SciJava's own route fills an omitted mask with the active image, reuses the last values, reads
 * a bad number as 0, and lets a macro carry on after a failure. This one runs on the calling
 * thread, parses strictly, leaves the result active and stops the macro.
 */
public final class MenuCommandRunner implements PlugIn {
  @Override
  public void run(String className) {
    Class<? extends LacunaCommand> type = load(className);
    CommandForm blank = CommandForm.of(type);
    guard(blank.name(), () -> run(type, blank));
  }

  private static void run(Class<? extends LacunaCommand> type, CommandForm blank) {
    ImagePlus source = blank.needsSource() ? activeImage() : null;
    boolean asks = !isScripted() && blank.name().endsWith("...");
    // The Recorder forgets this command if the user runs another while its dialog is open.
    boolean recorded = asks || blank.name().equals(Recorder.getCommand());
    CommandForm form = asks ? new FormDialog(type, source).ask() : fromMacro(blank, source);
    if (form == null) {
      throw new CancellationException();
    }
    if (asks
        && source != null
        && Recorder.record
        && !source.equals(WindowManager.getCurrentImage())) {
      Recorder.recordString(statement(MacroOptions.statement("selectWindow", source.getTitle())));
    }
    IJ.showStatus(form.name() + " Esc stops it.");
    CommandResults results = form.run(CommandSession.imageJ());
    ResultDisplay.show(results, source);
    // The result's window may well cover the Log.
    IJ.showStatus(results.messages().isEmpty() ? "" : results.messages().get(0));
    if (recorded) {
      record(form);
    }
  }

  public static Class<? extends LacunaCommand> load(String className) {
    // ImageJ would swallow the error of a missing class, and the command would silently do nothing.
    guard(
        "Lacuna",
        () -> {
          require("org.scijava.command.Command", "run", "scijava-common (with parsington)");
          require("net.imglib2.RandomAccessibleInterval", "getType", "imglib2 7.1.2 or later");
        });
    try {
      return Class.forName(className).asSubclass(LacunaCommand.class);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("plugins.config names a missing command", e);
    }
  }

  private static void require(String className, String method, String library) {
    try {
      Class.forName(className).getMethod(method);
    } catch (ReflectiveOperationException e) {
      throw new BadInputException(
          "Lacuna needs the library "
              + library
              + ". In Fiji, use Help > Update. In plain ImageJ, put its jar in the"
              + " plugins/jars folder and restart.",
          e);
    }
  }

  private static ImagePlus activeImage() {
    ImagePlus image = WindowManager.getCurrentImage();
    if (image == null) {
      throw new BadInputException(
          "There is no image. Open one, or try Plugins > Lacuna Inpainting > Open Inpainting Sample.");
    }
    return image;
  }

  public static CommandForm fromMacro(CommandForm blank, @Nullable ImagePlus source) {
    String options = Macro.getOptions();
    blank.setAll(options == null ? "" : options, OpenImages::find);
    return source == null ? blank : blank.setSource(source);
  }

  /** Empty options reach a plugin as none, so only the caller tells a macro from a menu. */
  static boolean isScripted() {
    return Macro.getOptions() != null
        || GraphicsEnvironment.isHeadless()
        || Arrays.stream(new Throwable().getStackTrace())
            .anyMatch(
                frame ->
                    frame.getClassName().equals("ij.IJ") && frame.getMethodName().equals("run"));
  }

  /** Writes the call itself: the Recorder's own quoting breaks on brackets, quotes and accents. */
  public static void record(CommandForm form) {
    Recorder.disableCommandRecording();
    if (Recorder.record) {
      Recorder.recordString(statement(form.macroCall()));
    }
  }

  /** Returns a macro statement as a line in the language that is being recorded. */
  private static String statement(String macro) {
    return (Recorder.scriptMode() ? "IJ." : "") + macro + "\n";
  }

  /** Does some work. If it fails or is cancelled, says so once and stops the calling macro. */
  public static void guard(String name, Runnable work) {
    String title = name.replace("...", "");
    try {
      work.run();
      return;
    } catch (CancellationException e) {
      cleanUp(name);
      IJ.showStatus(title + " was cancelled.");
      if (isScripted()) {
        Macro.abort();
      }
    } catch (BadInputException e) {
      cleanUp(name);
      String message = String.valueOf(e.getMessage());
      IJ.error(title, GraphicsEnvironment.isHeadless() ? message : LabelText.wrap(message, 100));
    } catch (RuntimeException e) {
      if (Macro.MACRO_CANCELED.equals(e.getMessage())) {
        throw e;
      }
      cleanUp(name);
      IJ.handleException(e);
      IJ.error(
          title,
          "Lacuna failed with " + e.getClass().getSimpleName() + ". Your images are unchanged.");
    }
    throw new RuntimeException(Macro.MACRO_CANCELED);
  }

  private static void cleanUp(String name) {
    IJ.showStatus("");
    IJ.showProgress(1.0);
    if (name.equals(Recorder.getCommand())) {
      Recorder.disableCommandRecording();
    }
  }
}
