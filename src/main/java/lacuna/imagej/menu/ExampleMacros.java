package lacuna.imagej.menu;

import ij.IJ;
import ij.plugin.PlugIn;
import ij.plugin.frame.Editor;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import lacuna.imagej.EventDispatchThread;
import org.jspecify.annotations.Nullable;

/** Opens one of the jar's example macros in the editor. Called from a macro, it runs it. */
public final class ExampleMacros implements PlugIn {
  @Override
  public void run(String fileName) {
    String macro = read(fileName);
    if (MenuCommandRunner.isScripted()) {
      IJ.runMacro(macro);
    } else {
      String title = "Example - " + fileName.replace('_', ' ');
      if (!openInScriptEditor(title, macro)) {
        new Editor().create(title, macro);
      }
      IJ.showStatus(
          "Press " + (IJ.isMacOSX() ? "Cmd" : "Ctrl") + "+R in the editor to run the example.");
    }
  }

  /** Returns false where there is no Script Editor, as in plain ImageJ. */
  private static boolean openInScriptEditor(String title, String macro) {
    try {
      Class<?> editor = IJ.getClassLoader().loadClass("org.scijava.ui.swing.script.TextEditor");
      // ImageJ2's legacy layer answers this call with its running context.
      return open(editor, IJ.runPlugIn("org.scijava.Context", ""), title, macro);
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  /**
   * Opens a macro in a new window of the Script Editor's class, and returns whether that worked.
   */
  static boolean open(Class<?> editor, @Nullable Object context, String title, String macro) {
    if (context == null) {
      return false;
    }
    try {
      EventDispatchThread.invokeAndWait(
          () -> {
            Object window = editor.getConstructor(context.getClass()).newInstance(context);
            editor
                .getMethod("createNewDocument", String.class, String.class)
                .invoke(window, title, macro);
            return editor.getMethod("setVisible", boolean.class).invoke(window, true);
          });
      return true;
    } catch (ExecutionException e) {
      return false;
    }
  }

  private static String read(String fileName) {
    InputStream stream = ExampleMacros.class.getResourceAsStream("/lacuna/macros/" + fileName);
    try (BufferedReader reader =
        new BufferedReader(
            new InputStreamReader(
                Objects.requireNonNull(stream, fileName), StandardCharsets.UTF_8))) {
      return reader.lines().collect(Collectors.joining("\n", "", "\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
