package lacuna.cli;

import ij.IJ;
import ij.ImageJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.awt.AWTError;
import java.awt.Color;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.Window;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.imageio.ImageIO;
import lacuna.commands.InpaintImage;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.ops.BadInputException;

/**
 * Runs the verb {@code demo}, which generates a damaged sample image and fills it. If there is a
 * display, it starts ImageJ and shows both images there. Otherwise, or if an output or a report is
 * asked for, it writes a PNG with the image before, the mask, and the image after.
 */
final class DemoRun {
  private static final int GAP = 8;
  private static final int CAPTION = 28;

  private final ParsedArguments call;
  private final TerminalOutput terminal;

  DemoRun(ParsedArguments call, TerminalOutput terminal) {
    this.call = call;
    this.terminal = terminal;
  }

  int run() {
    call.setValues(call.invocation);
    if (!call.has("output") && !call.has("report") && !GraphicsEnvironment.isHeadless()) {
      if (!displayAnswers()) {
        return runWithoutDisplay();
      }
      showInImageJ();
      return Main.RUNNING;
    }
    Path output = call.has("output") ? call.path("output") : freeName();
    if (!FileNames.hasExtension(output, "png")) {
      throw new BadInputException("The demo's output " + output + " must end in .png.");
    }
    try (AtomicOutputs outputs = new AtomicOutputs(call.inputs(), call.isOn("overwrite"))) {
      outputs.claim(output);
      JsonReport.claim(call, outputs);
      CommandResults sample =
          call.invocation.set("showmask", "true").run(terminal.session(call.threads()));
      ImagePlus mask = Objects.requireNonNull(sample.images().get("mask"));
      CommandInvocation fill =
          CommandInvocation.of(InpaintImage.class).setSource(sample.image()).setImage("mask", mask);

      CommandResults filled = fill.run(terminal.session(call.threads()));
      JsonReport.write(JsonReport.of(call, fill, filled), call, outputs);
      ColorProcessor picture = montage(sample.image(), mask, filled.image());
      outputs.write(output, out -> ImageIO.write(picture.getBufferedImage(), "png", out));
      outputs.commit();
    }
    terminal.say("Wrote " + output + ": before, mask and after.");
    return Main.DONE;
  }

  private static Path freeName() {
    Path path = Paths.get("lacuna-demo.png");
    for (int number = 2; Files.exists(path); number++) {
      path = Paths.get("lacuna-demo-" + number + ".png");
    }
    return path;
  }

  private static boolean displayAnswers() {
    try {
      return GraphicsEnvironment.getLocalGraphicsEnvironment().getScreenDevices().length > 0;
    } catch (AWTError | LinkageError e) {
      return false;
    }
  }

  /** Once Java has failed to reach a display it cannot draw at all, so another process must. */
  private int runWithoutDisplay() {
    String java = Paths.get(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(
            Arrays.asList(
                java,
                "-Djava.awt.headless=true",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "demo"));
    call.given.forEach((key, text) -> command.add("--" + key + "=" + text));
    try {
      return new ProcessBuilder(command).inheritIO().start().waitFor();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot start " + java, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Main.FAILED;
    }
  }

  private static ColorProcessor montage(ImagePlus... panels) {
    int step = panels[0].getWidth() + GAP;
    ColorProcessor picture =
        new ColorProcessor(3 * step + GAP, panels[0].getHeight() + CAPTION + GAP);
    picture.setColor(Color.WHITE);
    picture.fill();
    for (int i = 0; i < panels.length; i++) {
      picture.insert(panels[i].getProcessor().convertToRGB(), GAP + i * step, CAPTION);
    }
    caption(picture, step, "Before", "Mask", "After");
    return picture;
  }

  private static void caption(ImageProcessor picture, int step, String... words) {
    try {
      picture.setColor(Color.BLACK);
      picture.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 16));
      picture.setAntialiasedText(true);
      for (int i = 0; i < words.length; i++) {
        picture.drawString(words[i], GAP + i * step, CAPTION - 3);
      }
    } catch (RuntimeException | LinkageError | InternalError e) {
      // A server may have no fonts, and the picture is clear without words.
    }
  }

  private void showInImageJ() {
    System.setProperty("plugins.dir", menuFolder().toString());
    ImageJ imagej = new ImageJ(ImageJ.STANDALONE);
    imagej.exitWhenQuitting(true);
    IJ.run(call.invocation.name(), call.invocation.macroOptions());
    ImagePlus sample = WindowManager.getCurrentImage();
    IJ.run("Inpaint...", "");
    ImagePlus result = WindowManager.getCurrentImage();
    Rectangle bar = imagej.getBounds();
    int left =
        Math.max(0, Math.min(bar.x, IJ.getScreenSize().width - 2 * sample.getWindow().getWidth()));
    sample.getWindow().setLocation(left, bar.y + bar.height + GAP);
    result.getWindow().setLocation(left + sample.getWindow().getWidth(), bar.y + bar.height + GAP);
    Window log = WindowManager.getWindow("Log");
    if (log != null) {
      Rectangle above = sample.getWindow().getBounds();
      log.setBounds(left, above.y + above.height + GAP, 2 * above.width, 140);
    }
    terminal.say("The sample and its repair are open in ImageJ. See Plugins > Lacuna Inpainting.");
  }

  /**
   * Returns a folder in which ImageJ finds the menus. The classes are on the class path already.
   */
  private static Path menuFolder() {
    try (InputStream menus =
        Objects.requireNonNull(DemoRun.class.getResourceAsStream("/plugins.config"))) {
      Path home = Files.createTempDirectory("lacuna-demo");
      Path jar = Files.createDirectory(home.resolve("plugins")).resolve("Lacuna_.jar");
      for (Path path : new Path[] {home, home.resolve("plugins"), jar}) {
        path.toFile().deleteOnExit();
      }
      try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
        zip.putNextEntry(new ZipEntry("plugins.config"));
        byte[] buffer = new byte[4096];
        for (int got = menus.read(buffer); got >= 0; got = menus.read(buffer)) {
          zip.write(buffer, 0, got);
        }
      }
      return home;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write in the temporary folder", e);
    }
  }
}
