package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#EXEMPLAR}. */
@Plugin(
    type = Command.class,
    label = "Inpaint Exemplar...",
    description = "Fills with texture that is copied from other parts of the image, for display.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintExemplar extends InpaintCommand {
  @Override
  Method method() {
    return Method.EXEMPLAR;
  }
}
