package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#CHAN_SHEN}. */
@Plugin(
    type = Command.class,
    label = "Inpaint TV (Chan-Shen)...",
    description = "Iterates Chan and Shen's total variation filter on four neighbours.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintChanShen extends InpaintCommand {
  @Override
  Method method() {
    return Method.CHAN_SHEN;
  }
}
