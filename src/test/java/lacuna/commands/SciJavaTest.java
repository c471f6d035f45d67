package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.form;
import static lacuna.commands.Fixtures.mask;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import java.util.concurrent.ExecutionException;
import lacuna.ops.Report;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.scijava.Context;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;
import org.scijava.log.LogLevel;
import org.scijava.log.LogService;
import org.scijava.module.ModuleItem;

/** The commands through {@code CommandService}, as a Fiji script calls them. */
class SciJavaTest {
  private static final Context CONTEXT = new Context(CommandService.class);
  private static final CommandService COMMANDS = CONTEXT.service(CommandService.class);

  @AfterAll
  static void close() {
    CONTEXT.dispose();
  }

  @Test
  void givesWhatAMacroGets() throws Exception {
    ImagePlus image = ramp(16);
    image.getProcessor().set(2, 2, 60000);
    ImagePlus mask = mask(image, 8, 8, 3, 3);
    for (boolean process : new boolean[] {true, false}) {
      CommandModule plain =
          COMMANDS.run(InpaintTv.class, process, "image", image, "mask", mask).get();
      assertArrayEquals(
          bits(form(InpaintTv.class, "mask=mask", image, mask).run(SESSION).image()),
          bits((ImagePlus) plain.getOutput("result")));
      assertEquals(9, ((Report) plain.getOutput("report")).unknownPixels());
      assertNull(plain.getOutput("filledMask"));

      CommandModule tuned =
          COMMANDS
              .run(
                  InpaintImage.class,
                  process,
                  "image",
                  image,
                  "mask",
                  mask,
                  "method",
                  "tv",
                  "lambda",
                  5)
              .get();
      ImagePlus result = (ImagePlus) tuned.getOutput("result");
      assertArrayEquals(
          bits(form(InpaintTv.class, "mask=mask lambda=5", image, mask).run(SESSION).image()),
          bits(result));
      assertEquals(
          "run(\"Inpaint...\", \"method=tv mask=mask lambda=5\");", result.getProp("Lacuna.macro"));
    }
  }

  @Test
  void refusesBadValues() {
    CONTEXT.service(LogService.class).setLevel(LogLevel.NONE);
    ImagePlus image = ramp(8);
    image.setRoi(2, 2, 2, 2);
    Throwable failure =
        assertThrows(
            ExecutionException.class,
            () -> COMMANDS.run(InpaintTv.class, true, "image", image, "axes", "z").get());
    while (failure.getCause() != null) {
      failure = failure.getCause();
    }
    assertTrue(failure.getMessage().startsWith("axes must be one of"), failure.getMessage());
  }

  @Test
  void everyCommandIsIndexedButStaysOutOfFijisMenus() {
    Fixtures.menu()
        .forEach(
            (name, type) -> {
              CommandInfo info = COMMANDS.getCommand(type);
              assertEquals(name, info.getLabel());
              assertTrue(info.isValid() && info.getMenuPath().isEmpty() && !info.isVisible(), name);
              for (ModuleItem<?> input : info.inputs()) {
                assertFalse(
                    Number.class.isAssignableFrom(input.getType())
                        && input.getDefaultValue() == null,
                    "SciJava would make 0 of " + input.getName());
                assertFalse(input.isPersisted(), name + " " + input.getName());
                assertFalse(
                    input.getType() == ImagePlus.class
                        && !input.getName().equals("image")
                        && input.isAutoFill(),
                    name + " " + input.getName());
              }
            });
  }
}
