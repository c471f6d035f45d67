package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.assertSaid;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.commands;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.mask;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.ImageStack;
import ij.VirtualStack;
import ij.gui.Roi;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import lacuna.imagej.CommandResults;
import lacuna.imagej.LacunaCommand;
import lacuna.ops.Monitor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One suite of good and bad input, run over every command that it applies to. */
class EveryCommandTest {
  static Stream<?> all() {
    return commands(LacunaCommand.class);
  }

  static Stream<?> withSource() {
    return commands(ImageCommand.class)
        .filter(command -> CommandInvocation.of(command.getPayload()).needsSource());
  }

  static Stream<?> withMask() {
    return commands(MaskCommand.class)
        .filter(command -> CommandInvocation.of(command.getPayload()).needsSource());
  }

  static Stream<?> inpainting() {
    return commands(InpaintCommand.class);
  }

  private static Rectangle hole(ImagePlus image) {
    return new Rectangle(image.getWidth() / 2, image.getHeight() / 2, 2, 2)
        .intersection(new Rectangle(image.getWidth(), image.getHeight()));
  }

  /** Returns a call that needs nothing more, on a source that has a selection. */
  private static CommandInvocation call(
      Class<? extends LacunaCommand> command,
      ImagePlus image,
      String options,
      ImagePlus... others) {
    CommandInvocation invocation =
        invocation(command, "", image).setAll(options, title -> others[0]);
    if (command == MeasureError.class) {
      invocation.setImage("truth", image);
    } else if (command == HealStroke.class) {
      invocation.set("size", "3").set("stroke", hole(image).x + "," + hole(image).y);
    } else if (RecordCommand.class.isAssignableFrom(command)) {
      invocation.setSource(selected(Fixtures.inpaint("", image).image()));
    }
    return invocation;
  }

  private static ImagePlus selected(ImagePlus image) {
    image.setRoi(new Roi(hole(image)));
    return image;
  }

  @ParameterizedTest
  @MethodSource("withSource")
  void takesEveryKindOfImageAndLeavesItAlone(Class<? extends LacunaCommand> command) {
    for (ImageKind kind : ImageKind.values()) {
      ImagePlus image = selected(kind.make());
      CommandResults results = call(command, image, "").run(SESSION);
      assertFalse(results.images().isEmpty() && results.tables().isEmpty(), kind.name());
      results.images().values().forEach(result -> assertNotSame(image, result));
      assertArrayEquals(bits(kind.make()), bits(image), kind.name());
      assertEquals(hole(image), image.getRoi().getBounds(), kind.name());
    }
  }

  @ParameterizedTest
  @MethodSource("inpainting")
  void restoresEveryKindOfImage(Class<? extends LacunaCommand> command) {
    for (ImageKind kind : ImageKind.values()) {
      ImagePlus truth = kind.make();
      ImagePlus damaged = damage(kind);
      ImagePlus result = invocation(command, "", selected(damaged)).run(SESSION).image();
      assertEquals(truth.getType(), result.getType(), kind.name());
      assertArrayEquals(truth.getDimensions(), result.getDimensions(), kind.name());
      for (int n = 1; n <= truth.getStackSize(); n++) {
        assertRestored(
            kind, truth.getStack().getProcessor(n), result.getStack().getProcessor(n), hole(truth));
      }
    }
  }

  private static ImagePlus damage(ImageKind kind) {
    ImagePlus image = kind == ImageKind.VIRTUAL ? kind.make().duplicate() : kind.make();
    Rectangle hole = hole(image);
    for (int n = 1; n <= image.getStackSize(); n++) {
      ImageProcessor plane = image.getStack().getProcessor(n);
      plane.setRoi(hole);
      plane.setValue(0);
      plane.fill();
    }
    return kind == ImageKind.VIRTUAL ? ImageKind.virtual(image) : image;
  }

  private static void assertRestored(
      ImageKind kind, ImageProcessor truth, ImageProcessor result, Rectangle hole) {
    boolean colour = kind == ImageKind.INDEXED || truth.getBitDepth() == 24;
    // A TV fill may lie anywhere between the values on either side of the hole.
    double slack = 6 * (truth.getBitDepth() == 16 ? 200 : truth.getBitDepth() == 32 ? 0.125 : 1);
    for (int y = 0; y < truth.getHeight(); y++) {
      for (int x = 0; x < truth.getWidth(); x++) {
        if (!hole.contains(x, y)) {
          assertEquals(truth.get(x, y), result.get(x, y), kind.name());
        } else if (colour) {
          int[] wanted = truth.convertToRGB().getPixel(x, y, null);
          int[] found = result.convertToRGB().getPixel(x, y, null);
          for (int c = 0; c < 3; c++) {
            assertEquals(wanted[c], found[c], slack, kind.name());
          }
        } else {
          assertEquals(truth.getf(x, y), result.getf(x, y), slack, kind.name());
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("inpainting")
  void fillsNanOnlyWhereItIsTheMask(Class<? extends LacunaCommand> command) {
    ImagePlus image = ramp(32);
    image.getProcessor().setf(10, 10, Float.NaN);
    image.getProcessor().setf(13, 10, Float.POSITIVE_INFINITY);
    ImageProcessor filled = invocation(command, "", image).run(SESSION).image().getProcessor();
    assertEquals(50 / 8.0, filled.getf(10, 10), 0.5);
    assertEquals(56 / 8.0, filled.getf(13, 10), 0.5);

    image.setRoi(11, 10, 2, 1);
    ImageProcessor kept = invocation(command, "", image).run(SESSION).image().getProcessor();
    assertEquals(Float.NaN, kept.getf(10, 10));
    assertEquals(Float.POSITIVE_INFINITY, kept.getf(13, 10));
    assertEquals(52 / 8.0, kept.getf(11, 10), 0.75);
  }

  @ParameterizedTest
  @MethodSource("inpainting")
  void copiesTheImageIfTheMaskIsEmpty(Class<? extends LacunaCommand> command) {
    ImagePlus image = ramp(16);
    CommandResults results =
        invocation(command, "mask=mask", image, mask(image, 0, 0, 0, 0)).run(SESSION);
    assertArrayEquals(bits(image), bits(results.image()));
    assertNotSame(image.getProcessor().getPixels(), results.image().getProcessor().getPixels());
    assertSaid(results, "The mask is empty");
  }

  @ParameterizedTest
  @MethodSource("inpainting")
  void refusesNoMaskAndAFullOne(Class<? extends LacunaCommand> command) {
    ImagePlus image = ramp(32);
    assertRefused(() -> invocation(command, "", image).run(SESSION), "no mask", "selection");
    assertRefused(
        () -> invocation(command, "mask=mask", image, mask(image, 0, 0, 24, 20)).run(SESSION),
        "whole image",
        "invert");
  }

  @ParameterizedTest
  @MethodSource("withMask")
  void refusesAMaskThatIsWrongOrMissing(Class<? extends LacunaCommand> command) {
    ImagePlus image = ramp(8);
    ImagePlus small = mask(ramp(8, 10, 9, 1, 1, 1), 2, 2, 2, 2);
    assertRefused(() -> call(command, image, "mask=mask", small).run(SESSION), "10x9", "24x20");
    assertRefused(
        () -> call(command, image, "mask=mask", ramp(8, 24, 20, 1, 2, 1)).run(SESSION), "2 slices");
    assertRefused(() -> call(command, image, "from=selection").run(SESSION), "no selection");
    assertRefused(() -> call(command, image, "from=overlay").run(SESSION), "no overlay");
    assertRefused(() -> call(command, image, "from=manager").run(SESSION), "ROI Manager is empty");
    assertRefused(() -> call(command, image, "mask=mask from=nan", image).run(SESSION), "from=nan");
  }

  @ParameterizedTest
  @MethodSource("withSource")
  void refusesToRunWithoutAnImage(Class<? extends LacunaCommand> command) {
    assertRefused(() -> CommandInvocation.of(command).run(SESSION), "image");
  }

  @ParameterizedTest
  @MethodSource("all")
  void namesEachBadOption(Class<? extends LacunaCommand> command) {
    assertRefused(() -> invocation(command, "colour=red"), "\"colour\"");
    for (CommandOption option : CommandInvocation.of(command).options()) {
      String key = option.key();
      switch (option.type()) {
        case BOOLEAN, CHOICE ->
            assertRefused(() -> invocation(command, key + "=perhaps"), key, "perhaps");
        case INTEGER, NUMBER -> {
          for (String text :
              new String[] {
                "abc", "1,5", "1,000", "NaN", "Infinity", "1e999", "2d", "0x10", "[]"
              }) {
            assertRefused(() -> invocation(command, key + "=" + text), key);
          }
        }
        default -> assertRefused(() -> invocation(command, key), key, "needs a value");
      }
    }
  }

  @ParameterizedTest
  @MethodSource("inpainting")
  void fillsOnePlaneOfAVirtualStackBeyondTheHeap(Class<? extends LacunaCommand> command) {
    AtomicInteger reads = new AtomicInteger();
    int planes = (int) (Runtime.getRuntime().maxMemory() / (2 * 1024 * 1024)) + 10;
    ImagePlus image =
        new ImagePlus(
            "huge",
            new VirtualStack(1024, 1024, planes) {
              @Override
              public ImageProcessor getProcessor(int n) {
                reads.incrementAndGet();
                ImageProcessor plane = new FloatProcessor(1024, 1024);
                plane.add(7);
                plane.setf(500, 500, 99);
                return plane;
              }
            });
    image.setRoi(500, 500, 2, 1);
    image.getRoi().setPosition(90);
    ImageStack result = invocation(command, "axes=xy", image).run(SESSION).image().getStack();
    assertTrue(reads.get() < 40, reads + " planes were read");
    assertTrue(result.isVirtual());
    assertEquals(7, result.getProcessor(90).getf(500, 500), 0.1);
    assertEquals(99, result.getProcessor(91).getf(500, 500));
  }

  @ParameterizedTest
  @MethodSource("inpainting")
  void stopsWhenCancelled(Class<? extends LacunaCommand> command) {
    Monitor cancelling =
        new Monitor() {
          private volatile boolean started;

          @Override
          public void progress(double fraction) {
            started = true;
          }

          @Override
          public boolean isCancelled() {
            return started;
          }
        };
    ImagePlus image = selected(ramp(16));
    assertThrows(
        CancellationException.class,
        () -> invocation(command, "", image).run(SESSION.withMonitor(cancelling)));
    assertArrayEquals(bits(ramp(16)), bits(image));
  }

  @ParameterizedTest
  @MethodSource("inpainting")
  void isTheSameInGermanAndTurkish(Class<? extends LacunaCommand> command) {
    boolean tunable =
        CommandInvocation.of(command).options().stream()
            .anyMatch(option -> option.key().equals("tolerance"));
    String options =
        "FROM=SELECTION Invert=FALSE axes=XY channels=VECTORIAL float"
            + (command == InpaintImage.class ? " method=BIHARMONIC" : "")
            + (tunable ? " tolerance=0.0025" : "");
    CommandResults plain = invocation(command, options, selected(ramp(24))).run(SESSION);
    Locale before = Locale.getDefault();
    try {
      for (String tag : new String[] {"de-DE", "tr-TR"}) {
        Locale.setDefault(Locale.forLanguageTag(tag));
        CommandResults local = invocation(command, options, selected(ramp(24))).run(SESSION);
        assertArrayEquals(bits(plain.image()), bits(local.image()));
        assertEquals(plain.messages(), local.messages());
        assertEquals(plain.image().getInfoProperty(), local.image().getInfoProperty());
      }
    } finally {
      Locale.setDefault(before);
    }
    assertTrue(plain.messages().get(0).contains("4 pixels (0.833%)"), plain.messages().get(0));
  }
}
