package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#DOUBLE_CROSS}. */
@Plugin(
    type = Command.class,
    label = "Inpaint TV (Double Cross)...",
    description =
        "Iterates a total variation filter on eight neighbours, plane by plane (Zhai et al.).",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintDoubleCross extends InpaintCommand {
  @Override
  Method method() {
    return Method.DOUBLE_CROSS;
  }
}
