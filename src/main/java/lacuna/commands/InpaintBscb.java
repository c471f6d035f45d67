package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#BSCB}. */
@Plugin(
    type = Command.class,
    label = "Inpaint BSCB...",
    description = "Carries level lines on into each hole, plane by plane (Bertalmio et al.).",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintBscb extends InpaintCommand {
  @Override
  Method method() {
    return Method.BSCB;
  }
}
