package lacuna.commands;

import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/** Fills with {@link Method#CURVATURE}. */
@Plugin(
    type = Command.class,
    label = "Inpaint TV (Curvature Flow)...",
    description = "Straightens the level lines in each hole by their curvature (Iwanski).",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintCurvature extends InpaintCommand {
  @Override
  Method method() {
    return Method.CURVATURE;
  }
}
