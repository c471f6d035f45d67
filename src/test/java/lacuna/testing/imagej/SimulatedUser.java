package lacuna.testing.imagej;

import static lacuna.testing.imagej.WindowFinder.await;
import static lacuna.testing.imagej.WindowFinder.component;
import static lacuna.testing.imagej.WindowFinder.parts;
import static lacuna.testing.imagej.WindowFinder.raise;
import static lacuna.testing.imagej.WindowFinder.settled;
import static lacuna.testing.imagej.WindowFinder.showing;
import static lacuna.testing.imagej.WindowFinder.window;

import ij.IJ;
import ij.ImagePlus;
import ij.Menus;
import ij.WindowManager;
import ij.gui.ImageCanvas;
import ij.gui.Toolbar;
import ij.macro.MacroRunner;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import ij.plugin.frame.RoiManager;
import ij.text.TextWindow;
import java.awt.AWTException;
import java.awt.Button;
import java.awt.Choice;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.awt.Menu;
import java.awt.Point;
import java.awt.Robot;
import java.awt.TextField;
import java.awt.Toolkit;
import java.awt.Window;
import java.awt.datatransfer.DataFlavor;
import java.awt.event.InputEvent;
import java.awt.event.ItemEvent;
import java.awt.event.KeyEvent;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JEditorPane;
import javax.swing.JSlider;
import javax.swing.JTable;
import javax.swing.text.JTextComponent;

/**
 * Inside ImageJ's JVM: what a user does with the mouse and the keyboard, and what they see. A test
 * calls these through {@link RealImageJ#act}. A dialog's component is named by its key or its
 * label.
 */
final class SimulatedUser {
  private SimulatedUser() {}

  static void reset() throws Exception {
    for (int id : Objects.requireNonNullElse(WindowManager.getIDList(), new int[0])) {
      ImagePlus image = WindowManager.getImage(id);
      image.changes = false;
      image.close();
    }
    WindowManager.setTempCurrentImage(null);
    ResultsTable.getResultsTable().reset();
    if (RoiManager.getInstance2() != null) {
      RoiManager.getInstance2().reset();
    }
    IJ.resetEscape();
    IJ.getErrorMessage();
    if (!GraphicsEnvironment.isHeadless()) {
      for (Window window : WindowManager.getAllNonImageWindows()) {
        if (window instanceof TextWindow text) {
          text.close(false);
        } else if (window instanceof Recorder recorder) {
          recorder.close();
        } else if (window instanceof RoiManager manager) {
          manager.close();
        } else {
          WindowManager.removeWindow(window);
          // A dialog that is disposed of from here can wait for the event thread for ever.
          EventQueue.invokeLater(window::dispose);
        }
      }
      // The toolbar may be changed only on the thread that paints it.
      EventQueue.invokeAndWait(() -> IJ.setTool("rectangle"));
    }
  }

  /** Returns the names of the commands whose classes are Lacuna's, one a line. */
  static String commands() {
    Map<?, ?> commands = Menus.getCommands();
    return commands.entrySet().stream()
        .filter(entry -> entry.getValue().toString().startsWith("lacuna."))
        .map(entry -> entry.getKey().toString())
        .sorted()
        .collect(Collectors.joining("\n"));
  }

  /** Returns the labels of a menu's entries, one a line. */
  static String entries(String path) {
    Menu menu = Menus.getImageJMenu(path);
    return IntStream.range(0, menu.getItemCount())
        .mapToObj(i -> menu.getItem(i).getLabel())
        .collect(Collectors.joining("\n"));
  }

  static String text(String name) {
    return component(name) instanceof Choice choice
        ? choice.getSelectedItem()
        : ((TextField) component(name)).getText();
  }

  /** Chooses a command from the menus, and does not wait for it. */
  static void menu(String command) {
    IJ.doCommand(command);
  }

  /** Waits until no command from the menus, preview or stroke is at work. */
  static void idle() {
    await(
        "idleness",
        () ->
            Optional.of(true)
                .filter(
                    ignored ->
                        Thread.getAllStackTraces().keySet().stream()
                            .noneMatch(
                                thread ->
                                    thread.getName().matches("(?i)lacuna.*|.*Macro\\$")
                                        || Menus.getCommands().containsKey(thread.getName()))));
  }

  static void click(String name) throws AWTException {
    Component component = component(name);
    Window window = window(component);
    window.toFront();
    // The first click on a window that is still being placed can miss.
    Point at = settled(component);
    Robot robot = new Robot();
    robot.mouseMove(
        at.x + (component instanceof Button ? component.getWidth() / 2 : 8),
        at.y + component.getHeight() / 2);
    robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
    robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
    robot.waitForIdle();
  }

  /** Puts text in a field or chooses an item, whatever the keyboard's layout. */
  static void enter(String name, String text) throws Exception {
    Component component = component(name);
    EventQueue.invokeAndWait(
        () -> {
          if (component instanceof Choice choice) {
            choice.select(text);
            if (!text.equals(choice.getSelectedItem())) {
              throw new AssertionError(name + " has no choice " + text);
            }
            choice.dispatchEvent(
                new ItemEvent(choice, ItemEvent.ITEM_STATE_CHANGED, text, ItemEvent.SELECTED));
          } else if (component instanceof JSlider slider) {
            slider.setValue(Integer.parseInt(text));
          } else if (component instanceof JComboBox<?> list) {
            list.setSelectedItem(text);
          } else {
            ((TextField) component).setText(text);
          }
        });
    new Robot().waitForIdle();
  }

  static void enabled(String name) {
    await(name, () -> Optional.of(component(name)).filter(Component::isEnabled));
  }

  /** Makes an image the active one, as a click on its window does. */
  static void activate(String title) throws AWTException {
    // A window that has just opened may still be about to take the focus.
    new Robot().waitForIdle();
    IJ.selectWindow(title);
    new Robot().waitForIdle();
  }

  static boolean isEnabled(String name) {
    return component(name).isEnabled();
  }

  /** Returns the keys of the rows that the dialog shows. */
  static String rows() {
    return parts(window(component("OK"))).stream()
        .filter(
            part ->
                part.isShowing()
                    && part.getName() != null
                    && part.getName().matches("[a-z]+")
                    && !part.getName().matches("status|found"))
        .map(Component::getName)
        .collect(Collectors.joining(" "));
  }

  /** Waits until the dialog's status line holds some text, and returns the line. */
  static String status(String part) {
    return await(
        "the status " + part,
        () ->
            Optional.of(RequestHandler.text(component("status")))
                .filter(text -> text.contains(part)));
  }

  /** Waits until the dialog names the mask that it has found, and returns that line. */
  static String found(String part) {
    return await(
        "the mask " + part,
        () ->
            Optional.of(RequestHandler.text(component("found")))
                .filter(text -> text.contains(part)));
  }

  /** Returns an image's zoom, the part on show and its place on the screen. */
  static String view(String title) throws AWTException {
    ImageCanvas canvas = raise(title);
    settled(canvas);
    return canvas.getMagnification()
        + " "
        + canvas.getSrcRect().getLocation()
        + window(canvas).getLocation();
  }

  /** Types a key with the mouse over an image's pixel. */
  static void type(String title, String x, String y, String keyCode) throws AWTException {
    press(hover(title, x, y), Integer.parseInt(keyCode));
    new Robot().waitForIdle();
  }

  /** The same with the focus on ImageJ's main window, where a menu leaves it. */
  static void typeInMainWindow(String title, String x, String y, String keyCode)
      throws AWTException {
    hover(title, x, y);
    press(Toolbar.getInstance(), Integer.parseInt(keyCode));
    new Robot().waitForIdle();
  }

  private static ImageCanvas hover(String title, String x, String y) throws AWTException {
    ImageCanvas canvas = raise(title);
    Point origin = settled(canvas);
    new Robot()
        .mouseMove(
            origin.x + canvas.screenX(Integer.parseInt(x)),
            origin.y + canvas.screenY(Integer.parseInt(y)));
    return canvas;
  }

  /** Waits for a help page, closes it and returns its HTML. */
  static String help() throws Exception {
    JEditorPane page =
        await(
            "help",
            () ->
                showing().stream()
                    .filter(JEditorPane.class::isInstance)
                    .map(JEditorPane.class::cast)
                    .findFirst());
    new Robot().waitForIdle();
    EventQueue.invokeAndWait(window(page)::dispose);
    return page.getText();
  }

  /** Drags the mouse over an image along a path of pixels, x,y,x,y and so on. */
  static void drag(String title, String path) throws AWTException {
    ImageCanvas canvas = raise(title);
    Point origin = settled(canvas);
    int[] points = Arrays.stream(path.split(",")).mapToInt(Integer::parseInt).toArray();
    Robot robot = new Robot();
    for (int i = 0; i < points.length; i += 2) {
      robot.mouseMove(
          origin.x + canvas.screenXD(points[i] + 0.4),
          origin.y + canvas.screenYD(points[i + 1] + 0.4));
      if (i == 0) {
        robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
      }
      robot.delay(20);
    }
    robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
    robot.waitForIdle();
  }

  /** Starts a macro, and does not wait for it. */
  static void start(String macro) {
    new MacroRunner(macro);
  }

  /** Presses Esc over an image. */
  static void escape(String title) throws AWTException {
    press(raise(title), KeyEvent.VK_ESCAPE);
  }

  private static void press(Component target, int key) throws AWTException {
    target.requestFocus();
    await("the focus", () -> Optional.of(target).filter(Component::isFocusOwner));
    Robot robot = new Robot();
    robot.keyPress(key);
    robot.keyRelease(key);
  }

  /** Waits until a solver's threads are at work. */
  static void busy() {
    await(
        "work",
        () ->
            Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .filter(frame -> frame.getClassName().startsWith("lacuna.solver."))
                .findAny());
  }

  /**
   * Waits until an image's pixel has a colour on the screen: a pattern for six hexadecimal digits.
   */
  static void see(String title, String x, String y, String colour) throws AWTException {
    ImageCanvas canvas = raise(title);
    Robot robot = new Robot();
    await(
        "the colour " + colour,
        () -> {
          Point origin = canvas.getLocationOnScreen();
          int seen =
              robot
                  .getPixelColor(
                      origin.x + canvas.screenX(Integer.parseInt(x)),
                      origin.y + canvas.screenY(Integer.parseInt(y)))
                  .getRGB();
          return Optional.of(String.format("%06x", seen & 0xffffff))
              .filter(rgb -> rgb.matches(colour));
        });
  }

  /** Waits until a Swing text, or the tip of another Swing component, holds a part. Returns it. */
  static String reads(String name, String part) {
    return await(
        name + " to read " + part,
        () ->
            Optional.ofNullable(
                    component(name) instanceof JTextComponent text
                        ? text.getText()
                        : ((JComponent) component(name)).getToolTipText())
                .filter(text -> text.contains(part)));
  }

  /** Presses a key in the list of findings. */
  static void key(String keyCode) throws AWTException {
    window(component("findings")).toFront();
    press(component("findings"), Integer.parseInt(keyCode));
    new Robot().waitForIdle();
  }

  /** Returns the cells of the chosen finding's row. */
  static String chosenRow() {
    JTable table = (JTable) component("findings");
    return IntStream.range(0, table.getColumnCount())
        .mapToObj(column -> table.getValueAt(table.getSelectedRow(), column).toString())
        .collect(Collectors.joining(" "));
  }

  /** Double-clicks the first row of a table. */
  static void doubleClick(String title) throws AWTException {
    TextWindow window = (TextWindow) WindowManager.getWindow(title);
    window.toFront();
    Point at = settled(window.getTextPanel());
    Robot robot = new Robot();
    robot.mouseMove(at.x + 60, at.y + 3 * window.getTextPanel().getFont().getSize());
    // The window manager holds each press for a moment, and can lose one that follows at once.
    robot.setAutoDelay(25);
    for (int n = 0; n < 2; n++) {
      robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
      robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
    }
    robot.waitForIdle();
  }

  static String clipboard() throws Exception {
    return (String)
        Toolkit.getDefaultToolkit().getSystemClipboard().getData(DataFlavor.stringFlavor);
  }

  static String recorded() {
    return Recorder.getInstance().getText();
  }
}
