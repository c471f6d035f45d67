package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#ADAPTIVE}. */
@Plugin(
    type = Command.class,
    label = "Inpaint Adaptive...",
    description = "Fills with the best estimate under statistics learned from the known pixels.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintAdaptive extends InpaintCommand {
  @Override
  Method method() {
    return Method.ADAPTIVE;
  }
}
