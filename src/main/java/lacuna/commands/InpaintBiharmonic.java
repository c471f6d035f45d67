package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#BIHARMONIC}. */
@Plugin(
    type = Command.class,
    label = "Inpaint Biharmonic...",
    description = "Fills smoothly, carrying on the slopes around each hole.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintBiharmonic extends InpaintCommand {
  @Override
  Method method() {
    return Method.BIHARMONIC;
  }
}
