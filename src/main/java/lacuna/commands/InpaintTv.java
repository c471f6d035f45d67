package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#TV}. */
@Plugin(
    type = Command.class,
    label = "Inpaint TV (Split Bregman)...",
    description = "Fills with the least total variation, which keeps edges sharp (Getreuer).",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintTv extends InpaintCommand {
  @Override
  Method method() {
    return Method.TV;
  }
}
