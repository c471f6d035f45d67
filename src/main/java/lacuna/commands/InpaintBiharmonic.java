package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#BIHARMONIC}. */
@Plugin(
    type = Command.class,
    label = "Inpaint Biharmonic...",
    description = "Fills smoothly, carrying on the slopes around each hole.",
    visible = false,
    headless = true)
public final class InpaintBiharmonic extends InpaintCommand {
  @Override
  Method method() {
    return Method.BIHARMONIC;
  }
}
