package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#ACTIVE_SET}. */
@Plugin(
    type = Command.class,
    label = "Inpaint TV (Active Set)...",
    description = "Minimises Huber total variation by a semismooth Newton method (Neri and Zara).",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintActiveSet extends InpaintCommand {
  @Override
  Method method() {
    return Method.ACTIVE_SET;
  }
}
