package lacuna.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.LacunaCommand;
import lacuna.imagej.dialog.CommandDialog;
import lacuna.imagej.dialog.ControlNames;
import lacuna.imagej.dialog.LabelText;
import lacuna.imagej.dialog.OpenImages;
import lacuna.imagej.macro.MacroRecording;
import lacuna.imagej.record.RecordCarrier;
import lacuna.job.JobResult;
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
    CommandInvocation blank = CommandInvocation.of(type);
    guard(blank.name(), () -> run(type, blank));
  }

  private static void run(Class<? extends LacunaCommand> type, CommandInvocation blank) {
    if (!isScripted() && blank.name().endsWith("...")) {
      askAndRun(type, blank, blank.needsSource() ? activeImage() : null);
    } else {
      runUnasked(blank.name(), blank);
    }
  }

  /** Runs the menu entry of some name with the calling macro's options, if any. */
  static void runUnasked(String name, CommandInvocation blank) {
    ImagePlus source = blank.needsSource() ? activeImage() : null;
    execute(fromMacro(blank, source), source, name.equals(Recorder.getCommand()));
  }

  /** Brings the dialog back, with its entries, for as long as the run refuses them. */
  private static void askAndRun(
      Class<? extends LacunaCommand> type, CommandInvocation blank, @Nullable ImagePlus active) {
    ImagePlus source = active;

    ImagePlus masked =
        active != null && blank.takes("mask") ? ResultDisplay.maskedImage(active) : null;
    Map<String, ImagePlus> chosen =
        active == null ? new HashMap<>() : CompanionImages.of(masked != null ? masked : active);
    if (masked != null) {
      chosen.put("mask", active);
      source = masked;
      IJ.selectWindow(masked.getID());
      MacroRecording.select(masked);
    }
    CommandDialog dialog = new CommandDialog(type, source, CommandDialog.lastEntries(type), chosen);
    for (CommandInvocation invocation = dialog.ask();
        invocation != null;
        invocation = dialog.ask()) {
      try {
        // The Recorder forgets this command if the user runs another while its dialog is open.
        execute(invocation, source, true);
        return;
      } catch (BadInputException e) {
        IJ.showStatus("");
        IJ.showProgress(1.0);
        IJ.showMessage(
            blank.name().replace("...", ""),
            LabelText.wrap(ControlNames.in(String.valueOf(e.getMessage()), blank), 100));
        dialog = dialog.again();
      }
    }
    cleanUp(blank.name());
  }

  private static void execute(
      CommandInvocation invocation, @Nullable ImagePlus source, boolean recorded) {
    IJ.showStatus(invocation.name() + " Esc stops it.");
    boolean scripted = isScripted();
    CommandSession session = CommandSession.imageJ();
    CommandResults results =
        invocation.run(
            scripted
                ? session
                : session.withLog(line -> IJ.log(ControlNames.in(line, invocation))));
    if (recorded) {
      record(invocation, source);
      Recorder.disableCommandRecording();
    }
    if (!scripted && foundNothing(results) && !invocation.isGiven("output")) {
      IJ.showProgress(1.0);
      IJ.showMessage(
          invocation.name().replace("...", ""),
          "No defects were found, so there is no new image.\n \n"
              + "To take fainter ones, raise Sensitivity in Repair Defects.\n"
              + "To fill damage that you can see, select it and choose Inpaint.");
    } else {
      ResultDisplay.show(invocation, results, source);
    }
    // The result's window may well cover the Log.
    IJ.showStatus(results.messages().isEmpty() ? "" : results.messages().get(0));
  }

  /** Returns whether a search has nothing to show, not even a possible defect to review. */
  private static boolean foundNothing(CommandResults results) {
    return results
        .job()
        .filter(done -> done.census().pixels() + done.correctedPixels() == 0)
        .flatMap(JobResult::repair)
        .filter(repair -> repair.left.isEmpty() && repair.rejected == 0)
        .isPresent();
  }

  /** Stops a command if a library is missing. */
  static void requireLibraries() {
    // ImageJ would swallow the error of a missing class, and the command would silently do nothing.
    guard(
        "Lacuna",
        () -> {
          require("org.scijava.command.Command", "run", "scijava-common (with parsington)");
          require("net.imglib2.RandomAccessibleInterval", "getType", "imglib2 7.1.2 or later");
        });
  }

  public static Class<? extends LacunaCommand> load(String className) {
    requireLibraries();
    RecordCarrier.install();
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

  static ImagePlus activeImage() {
    ImagePlus image = WindowManager.getCurrentImage();
    if (image == null) {
      throw new BadInputException(
          "There is no image. Open one, or try Plugins > Lacuna Inpainting > Open Inpainting Sample.");
    }
    return image;
  }

  public static CommandInvocation fromMacro(CommandInvocation blank, @Nullable ImagePlus source) {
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

  /**
   * Writes the call itself: the Recorder's own quoting breaks on brackets, quotes and accents. It
   * must come before the results are shown, since the Recorder notes each window that opens.
   */
  public static void record(CommandInvocation invocation, @Nullable ImagePlus source) {
    if (!Recorder.record) {
      return;
    }
    if (source != null
        && (!source.equals(WindowManager.getCurrentImage()) || lastSelectsAnother(source))) {
      MacroRecording.select(source);
    }
    if (source != null
        && invocation.takes("planes")
        && invocation.text("planes").equals("current")) {
      // The Recorder does not follow the sliders.
      Recorder.recordString(
          (Recorder.scriptMode() ? "IJ.getImage().setSlice(" : "setSlice(")
              + source.getCurrentSlice()
              + ");\n");
    }
    MacroRecording.add(invocation.macroCall());
  }

  /** The Recorder misses a change of window that comes while a command is starting. */
  private static boolean lastSelectsAnother(ImagePlus source) {
    Recorder recorder = Recorder.getInstance();
    Matcher selection =
        Pattern.compile("select(?:Image|Window)\\((.*)\\);")
            .matcher(recorder == null ? "" : recorder.getText());
    String last = null;
    while (selection.find()) {
      last = selection.group(1);
    }
    return last != null && !last.equals('"' + source.getTitle() + '"');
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
      // The status line lasts only until the mouse moves.
      IJ.log(title + " was cancelled.");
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

  /** Guards work on a thread of its own, where there is no macro to stop once the user is told. */
  public static void guardWithoutMacro(String name, Runnable work) {
    try {
      guard(name, work);
    } catch (RuntimeException e) {
      if (!Macro.MACRO_CANCELED.equals(e.getMessage())) {
        throw e;
      }
    }
  }

  private static void cleanUp(String name) {
    IJ.showStatus("");
    IJ.showProgress(1.0);
    if (name.equals(Recorder.getCommand())) {
      Recorder.disableCommandRecording();
    }
  }
}
