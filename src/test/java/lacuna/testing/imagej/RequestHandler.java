package lacuna.testing.imagej;

import ij.IJ;
import ij.ImageJ;
import ij.Macro;
import ij.gui.HTMLDialog;
import ij.gui.MultiLineLabel;
import ij.macro.Interpreter;
import ij.text.TextWindow;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.awt.Label;
import java.awt.Window;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Inside ImageJ's JVM: carries out a request, and reads and dismisses each message it brings up.
 */
final class RequestHandler {
  static final long PATIENCE_SECONDS = Long.getLong("lacuna.imagej.patience", 180);

  private final ByteArrayOutputStream printed;
  private final Set<Window> seen = Collections.newSetFromMap(new WeakHashMap<>());
  private final List<String> errors = new CopyOnWriteArrayList<>();

  RequestHandler(ByteArrayOutputStream printed) {
    this.printed = printed;
    if (!GraphicsEnvironment.isHeadless()) {
      new ImageJ(ImageJ.EMBEDDED).setLocation(0, 0);
    }
    IJ.setExceptionHandler(this::failed);
    Thread.setDefaultUncaughtExceptionHandler((thread, e) -> failed(e));
  }

  private void failed(Throwable e) {
    if (!Macro.MACRO_CANCELED.equals(e.getMessage())) {
      e.printStackTrace();
      errors.add(e + " at " + Arrays.toString(e.getStackTrace()));
    }
  }

  RequestOutcome perform(String action, String[] arguments) throws Exception {
    printed.reset();
    String before = Objects.toString(IJ.getLog(), "");
    boolean isMacro = action.equals("macro");
    FutureTask<Object> task =
        new FutureTask<>(() -> isMacro ? macro(arguments[0]) : act(action, arguments));
    // ImageJ tells a macro's thread by its name.
    new Thread(task, isMacro ? "Test Macro$" : "Test").start();
    String value = "";
    for (long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS); ; ) {
      try {
        value = Objects.toString(task.get(30, TimeUnit.MILLISECONDS), "");
        break;
      } catch (ExecutionException e) {
        failed(
            e.getCause() instanceof InvocationTargetException cause
                ? cause.getCause()
                : e.getCause());
        break;
      } catch (TimeoutException e) {
        if (System.nanoTime() > end) {
          Arrays.stream(ManagementFactory.getThreadMXBean().dumpAllThreads(true, true))
              .forEach(System.err::println);
          throw e;
        }
      } finally {
        dismissMessages();
      }
    }
    String log = Objects.toString(IJ.getLog(), "");
    RequestOutcome outcome =
        new RequestOutcome(
            value,
            (log.startsWith(before) ? log.substring(before.length()) : log)
                + printed.toString(StandardCharsets.UTF_8),
            List.copyOf(errors));
    errors.clear();
    return outcome;
  }

  private Object act(String action, String[] arguments) throws ReflectiveOperationException {
    Class<?>[] types = new Class<?>[arguments.length];
    Arrays.fill(types, String.class);
    return SimulatedUser.class.getDeclaredMethod(action, types).invoke(null, (Object[]) arguments);
  }

  private Object macro(String code) {
    Interpreter interpreter = new Interpreter();
    String value = null;
    boolean exited = false;
    try {
      value = interpreter.run(code, "");
    } catch (RuntimeException e) {
      exited = true;
      failed(e);
    }
    if (GraphicsEnvironment.isHeadless()) {
      collectHeadless(interpreter, exited);
    }
    return Objects.toString(value, "");
  }

  /** With no display a message is only printed, so ImageJ is asked whether it was an error. */
  private void collectHeadless(Interpreter interpreter, boolean exited) {
    String text = printed.toString(StandardCharsets.UTF_8).strip();
    String message =
        interpreter.getErrorMessage() != null
            ? interpreter.getErrorMessage()
            : IJ.getErrorMessage();
    if (message != null) {
      errors.add(message);
    } else if (exited || text.matches("(?s).*Exception\\b.*\\n\\tat .*")) {
      errors.add(text);
    }
  }

  private void dismissMessages() throws InterruptedException, InvocationTargetException {
    if (GraphicsEnvironment.isHeadless()) {
      return;
    }
    EventQueue.invokeAndWait(
        () -> {
          for (Window window : Window.getWindows()) {

            if (!window.isShowing()) {
              continue;
            }
            // Closing a dialog while it is still opening upsets AWT, so it is closed at second
            // sight.
            if (window instanceof Dialog dialog
                && dialog.isModal()
                && !(dialog instanceof HTMLDialog)
                && !seen.add(dialog)) {
              errors.add(text(dialog));
              dialog.dispose();
            } else if (window instanceof TextWindow text && text.getTitle().equals("Exception")) {
              errors.add(text.getTextPanel().getText());
              text.close(false);
            }
          }
        });
  }

  /** Returns the text of all labels in a component, on one line. */
  static String text(Component component) {
    StringBuilder text = new StringBuilder();
    for (Component part : WindowFinder.parts(component)) {
      if (part instanceof Label label) {
        text.append(label.getText()).append(' ');
      } else if (part instanceof MultiLineLabel) {
        try {
          Field lines = MultiLineLabel.class.getDeclaredField("lines");
          lines.setAccessible(true);
          text.append(String.join(" ", (String[]) lines.get(part))).append(' ');
        } catch (ReflectiveOperationException e) {
          throw new IllegalStateException(e);
        }
      }
    }
    return text.toString().replaceAll("\\s+", " ").strip();
  }
}
