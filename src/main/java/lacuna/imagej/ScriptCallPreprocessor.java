package lacuna.imagej;

import org.scijava.Priority;
import org.scijava.command.CommandModule;
import org.scijava.module.Module;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/**
 * Lets a script call a command through {@code CommandService} whether or not ImageJ2's GUI is up.
 *
 * <p>SciJava asks for each input that a script leaves out, guesses an open image for the mask, and
 * fails on a default of NaN. Afterwards it tries to display each output, and warns of those that it
 * cannot. It skips whatever is marked as resolved. This runs after the active image has been filled
 * in, and before anything is asked.
 */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.NORMAL)
public final class ScriptCallPreprocessor extends AbstractPreprocessorPlugin {
  @Override
  public void process(Module module) {
    if (module instanceof CommandModule
        && ((CommandModule) module).getCommand() instanceof LacunaCommand) {
      module.getInfo().inputs().forEach(input -> module.resolveInput(input.getName()));
      module.getInfo().outputs().forEach(output -> module.resolveOutput(output.getName()));
    }
  }
}
