package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#HARMONIC}. */
@Plugin(
    type = Command.class,
    label = "Inpaint Harmonic...",
    description = "Fills smoothly, never beyond the values around each hole.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintHarmonic extends InpaintCommand {
  @Override
  Method method() {
    return Method.HARMONIC;
  }
}
