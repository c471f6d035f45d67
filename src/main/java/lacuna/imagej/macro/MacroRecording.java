package lacuna.imagej.macro;

import ij.ImagePlus;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.TextArea;
import java.util.regex.Pattern;

/** Writes to ImageJ's Recorder, in the language that is being recorded. */
public final class MacroRecording {
  /** A call of a command that may read or change pixels. */
  private static final Pattern COMMAND = Pattern.compile("(run|saveAs|save)\\((?!\"Select None)");

  private MacroRecording() {}

  /** Adds a macro statement, if the Recorder is open. */
  public static void add(String statement) {
    if (Recorder.record) {
      Recorder.recordString((Recorder.scriptMode() ? "IJ." : "") + statement + "\n");
    }
  }

  public static void select(ImagePlus image) {
    add(MacroOptions.statement("selectWindow", image.getTitle()));
  }

  /**
   * Records that a result has been made anew by another call. The earlier call is rewritten unless
   * a command has used its result since.
   */
  public static void revise(String earlier, String revised, ImagePlus source, ImagePlus result) {
    Recorder recorder = Recorder.getInstance();
    if (!Recorder.record || recorder == null) {
      return;
    }
    for (Component part : recorder.getComponents()) {
      String text = part instanceof TextArea ? ((TextArea) part).getText() : "";
      int start = text.lastIndexOf(earlier);
      int end = start + earlier.length();
      if (start >= 0 && !COMMAND.matcher(text.substring(end)).find()) {
        ((TextArea) part).setText(text.substring(0, start) + revised + text.substring(end));
        return;
      }
    }
    if (recorder.getText().contains(earlier)) {
      select(result);
      add("run(\"Close\");");
    }
    select(source);
    add(revised);
  }
}
