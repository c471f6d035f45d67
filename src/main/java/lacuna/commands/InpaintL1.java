package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#L1}. */
@Plugin(
    type = Command.class,
    label = "Inpaint TV (L1 Anisotropic)...",
    description = "Minimises the sum of absolute differences along the axes (Ajibuwa).",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintL1 extends InpaintCommand {
  @Override
  Method method() {
    return Method.L1;
  }
}
