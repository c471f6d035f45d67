package lacuna.imagej;

import ij.ImagePlus;
import org.scijava.Priority;
import org.scijava.command.CommandModule;
import org.scijava.convert.ConvertService;
import org.scijava.module.Module;
import org.scijava.module.ModuleItem;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/**
 * Lets a script call a command through {@code CommandService} whether or not ImageJ2's GUI is up.
 *
 * <p>SciJava asks for each input that a script leaves out, guesses an open image for the mask, and
 * fails on a default of NaN. Afterwards it tries to display each output, and warns of those that it
 * cannot. It skips whatever is marked as resolved, so this runs first and marks everything.
 */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.EXTREMELY_HIGH)
public final class ScriptCallPreprocessor extends AbstractPreprocessorPlugin {
  @Override
  public void process(Module module) {
    if (!(module instanceof CommandModule
        && ((CommandModule) module).getCommand() instanceof LacunaCommand)) {
      return;
    }
    ConvertService converter = context().getService(ConvertService.class);
    for (ModuleItem<?> input : module.getInfo().inputs()) {
      Object value = input.getType() == Object.class ? module.getInput(input.getName()) : null;
      // ImageJ2 turns a Dataset into an ImagePlus with its calibration and its look.
      ImagePlus converted =
          value != null && converter != null && converter.supports(value, ImagePlus.class)
              ? converter.convert(value, ImagePlus.class)
              : null;
      if (converted != null) {
        module.setInput(input.getName(), converted);
      }
      module.resolveInput(input.getName());
    }
    module.getInfo().outputs().forEach(output -> module.resolveOutput(output.getName()));
  }
}
