package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.mask;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import lacuna.imagej.menu.InpaintSearchEntry;
import lacuna.ops.Report;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.scijava.Context;
import org.scijava.MenuPath;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;
import org.scijava.display.DisplayService;
import org.scijava.log.LogLevel;
import org.scijava.log.LogService;
import org.scijava.module.Module;
import org.scijava.module.ModuleInfo;
import org.scijava.module.ModuleItem;
import org.scijava.module.ModuleService;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.PluginInfo;
import org.scijava.plugin.PluginService;
import org.scijava.widget.InputHarvester;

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
          bits(invocation(InpaintTv.class, "mask=mask", image, mask).run(SESSION).image()),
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
          bits(invocation(InpaintTv.class, "mask=mask lambda=5", image, mask).run(SESSION).image()),
          bits(result));
      assertEquals(
          "run(\"Inpaint...\", \"method=tv mask=mask lambda=5\");", result.getProp("Lacuna.macro"));
    }
  }

  @Test
  void takesPlainImgsAndNeverTheActiveImageInTheirPlace() throws Exception {
    ImagePlus active = ramp(8);
    active.setRoi(1, 1, 5, 5);
    WindowManager.setTempCurrentImage(active);
    try {
      Img<FloatType> image = ArrayImgs.floats(12, 9);
      image.forEach(pixel -> pixel.set(7));
      image.getAt(4, 5).set(99);
      Img<UnsignedByteType> mask = ArrayImgs.unsignedBytes(12, 9);
      mask.getAt(4, 5).set(1);
      CommandModule run = COMMANDS.run(InpaintTv.class, true, "image", image, "mask", mask).get();
      ImagePlus result = (ImagePlus) run.getOutput("result");
      assertEquals(List.of(12, 7f), List.of(result.getWidth(), result.getProcessor().getf(4, 5)));
      assertEquals(1, ((Report) run.getOutput("report")).unknownPixels());

      CONTEXT.service(LogService.class).setLevel(LogLevel.NONE);
      assertThrows(
          ExecutionException.class,
          () -> COMMANDS.run(InpaintTv.class, true, "image", active, "mask", List.of(1)).get());
    } finally {
      WindowManager.setTempCurrentImage(null);
    }
  }

  /** ImageJ2 would record a second line, which does not replay. */
  @Test
  void noCommandIsRecordedByImageJ2() {
    Fixtures.menu().values().forEach(type -> assertTrue(COMMANDS.getCommand(type).is("no-record")));
    assertTrue(COMMANDS.getCommand(InpaintSearchEntry.class).is("no-record"));
  }

  /** With ImageJ2's GUI up, a harvester at this priority asks for whatever is unresolved. */
  public static final class StrictHarvester extends AbstractPreprocessorPlugin {
    @Override
    public void process(Module module) {
      for (ModuleItem<?> input : module.getInfo().inputs()) {
        if (!module.isInputResolved(input.getName())) {
          cancel("It would ask for " + input.getName());
        }
      }
    }
  }

  @Test
  void aScriptIsAskedNothingAndWarnedOfNothing() throws Exception {
    try (Context context = new Context(CommandService.class, DisplayService.class)) {
      PluginInfo<PreprocessorPlugin> harvester =
          new PluginInfo<>(StrictHarvester.class, PreprocessorPlugin.class);
      harvester.setPriority(InputHarvester.PRIORITY);
      context.service(PluginService.class).addPlugin(harvester);
      List<String> logged = new ArrayList<>();
      context.service(LogService.class).addLogListener(message -> logged.add(message.text()));
      ImagePlus image = ramp(16);
      image.setRoi(2, 2, 3, 2);
      CommandService commands = context.service(CommandService.class);
      CommandModule run =
          commands.run(InpaintImage.class, true, "image", image, "method", "biharmonic").get();
      assertEquals(6, ((Report) run.getOutput("report")).unknownPixels());
      assertNull(run.getInput("mask"));
      assertEquals(
          "image-repaired",
          ((ImagePlus)
                  commands.run(RepairDefects.class, true, "image", image).get().getOutput("result"))
              .getTitle());
      assertEquals(List.of(), logged);
    }
  }

  /** Fiji's search bar lists the visible modules in this order, and Enter runs the first. */
  @Test
  void inpaintIsTheFirstHitOfASearch() {
    ModuleService modules = CONTEXT.service(ModuleService.class);
    CommandInfo fromTheMenus = new CommandInfo(InpaintAdaptive.class);
    fromTheMenus.setVisible(true);
    fromTheMenus.setMenuPath(new MenuPath("Plugins>Lacuna Inpainting>Methods>Inpaint Adaptive..."));
    modules.addModule(fromTheMenus);
    List<String> hits =
        modules.getModules().stream()
            .filter(ModuleInfo::isVisible)
            .map(ModuleInfo::getTitle)
            .filter(title -> title.startsWith("Inpaint"))
            .toList();
    modules.removeModule(fromTheMenus);
    assertEquals(List.of("Inpaint...", "Inpaint Adaptive..."), hits);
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
