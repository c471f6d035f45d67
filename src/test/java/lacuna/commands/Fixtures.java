package lacuna.commands;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ByteProcessor;
import ij.process.ImageProcessor;
import java.awt.Point;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.LacunaCommand;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.job.record.RecordReader;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.function.Executable;

/** Small images, and ways to run the commands on them with no ImageJ around. */
final class Fixtures {
  static final CommandSession SESSION = CommandSession.detached(Monitor.NONE, 1);

  private Fixtures() {}

  /** Returns every command of {@code plugins.config} by its name there, in the menu's order. */
  static Map<String, Class<? extends LacunaCommand>> menu() {
    try {
      Map<String, Class<? extends LacunaCommand>> menu = new LinkedHashMap<>();
      Matcher entry =
          Pattern.compile("\"(.*)\", .*\\(\"(lacuna\\.commands\\.\\w+)\"\\)")
              .matcher(Files.readString(Path.of("src/main/resources/plugins.config")));
      while (entry.find()) {
        menu.put(entry.group(1), Class.forName(entry.group(2)).asSubclass(LacunaCommand.class));
      }
      return menu;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns the commands that are of a kind, named for a test's report. */
  static Stream<Named<Class<? extends LacunaCommand>>> commands(Class<?> kind) {
    return menu().entrySet().stream()
        .filter(entry -> kind.isAssignableFrom(entry.getValue()))
        .map(entry -> Named.of(entry.getKey(), entry.getValue()));
  }

  /**
   * Returns an invocation with a macro's options, which may name the images that follow the source.
   */
  static CommandInvocation invocation(
      Class<? extends LacunaCommand> command, String options, ImagePlus... images) {
    CommandInvocation invocation =
        CommandInvocation.of(command)
            .setAll(
                options,
                title ->
                    Stream.of(images)
                        .filter(image -> image.getTitle().equals(title))
                        .findFirst()
                        .orElseThrow());
    return invocation.needsSource() && images.length > 0
        ? invocation.setSource(images[0])
        : invocation;
  }

  /** Runs {@code Inpaint Harmonic...}, where the method does not matter. */
  static CommandResults inpaint(String options, ImagePlus... images) {
    return invocation(InpaintHarmonic.class, options, images).run(SESSION);
  }

  /** Returns a ramp of 8, 16, 24 or 32 bits that rises along every axis. */
  static ImagePlus ramp(int bits, int width, int height, int channels, int slices, int frames) {
    ImageStack stack = ImageStack.create(width, height, channels * slices * frames, bits);
    for (int n = 0; n < stack.size(); n++) {
      ImageProcessor plane = stack.getProcessor(n + 1);
      for (int i = 0; i < width * height; i++) {
        int value = 20 + 2 * (i % width) + i / width + 4 * n;
        if (bits == 24) {
          plane.set(i, 0xff000000 | value << 16 | (255 - value) << 8 | value / 2);
        } else {
          plane.setf(i, bits == 8 ? value : bits == 16 ? 200 * value : value / 8f);
        }
      }
    }
    ImagePlus image = new ImagePlus("image", stack);
    image.setDimensions(channels, slices, frames);
    return image;
  }

  static ImagePlus ramp(int bits) {
    return ramp(bits, 24, 20, 1, 1, 1);
  }

  /** Returns an image titled "mask" that is 255 in a rectangle. */
  static ImagePlus mask(ImagePlus like, int x, int y, int width, int height) {
    ImageProcessor plane = new ByteProcessor(like.getWidth(), like.getHeight());
    plane.setValue(255);
    plane.fillRect(x, y, width, height);
    return new ImagePlus("mask", plane);
  }

  /** Returns all pixels that an image's record declares as filled. */
  static Mask invented(ImagePlus result) {
    LazyImage image = ImagePlusImages.of(result);
    return RecordReader.read(image).filled.in(image);
  }

  /** Returns the bits of each plane's pixels. */
  static int[][] bits(ImagePlus image) {
    int[][] bits = new int[image.getStackSize()][image.getWidth() * image.getHeight()];
    for (int n = 0; n < bits.length; n++) {
      ImageProcessor plane = image.getStack().getProcessor(n + 1);
      for (int i = 0; i < bits[n].length; i++) {
        bits[n][i] = plane.get(i);
      }
    }
    return bits;
  }

  /** Returns the pixels that a run has filled in a plane of the Op's image, counted from 0. */
  static Set<Point> filled(CommandResults results, int wanted) {
    Set<Point> points = new HashSet<>();
    results
        .report()
        .orElseThrow()
        .filled()
        .forEachRun(
            (plane, y, x, length) -> {
              for (int i = 0; plane == wanted && i < length; i++) {
                points.add(new Point(x + i, y));
              }
            });
    return points;
  }

  /** Returns the planes, counted from 1, in which a run has filled anything. */
  static List<Integer> filledPlanes(CommandResults results) {
    List<Integer> planes = new ArrayList<>();
    results
        .report()
        .orElseThrow()
        .filled()
        .forEachRun((plane, y, x, length) -> planes.add(plane + 1));
    return planes.stream().distinct().toList();
  }

  /** Asserts a refusal in one line that holds some words. */
  static void assertRefused(Executable call, String... words) {
    String message = assertThrows(BadInputException.class, call).getMessage();
    assertFalse(message.contains("\n"), message);
    for (String word : words) {
      assertTrue(message.contains(word), message);
    }
  }

  static void assertSaid(CommandResults results, String words) {
    assertTrue(
        String.join("\n", results.messages()).contains(words), results.messages().toString());
  }
}
