package lacuna.commands;

import lacuna.imagej.OptionDetails;
import lacuna.ops.Method;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** {@code Inpaint...}: fills with any method, and so takes the keys of all of them. */
@Plugin(
    type = Command.class,
    label = "Inpaint...",
    description = "Fills the marked pixels from their surroundings, into a new image.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintImage extends InpaintCommand {
  @Parameter(
      label = "Method",
      description = METHOD_HELP,
      choices = {
        "auto",
        "exemplar",
        "adaptive",
        "biharmonic",
        "harmonic",
        "tv",
        "active-set",
        "l1",
        "curvature",
        "chan-shen",
        "double-cross",
        "bscb"
      },
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private String method = "auto";

  @Parameter(
      label = "Solver",
      choices = {"tv", "active-set", "l1", "curvature", "chan-shen", "double-cross"},
      required = false,
      persist = false)
  @OptionDetails(
      order = -1,
      dialogOnly = true,
      meanings = {
        "Split Bregman (Getreuer)",
        "Active set (Neri and Zara)",
        "Along the axes, L1 (Ajibuwa)",
        "Curvature flow (Iwanski)",
        "Digital filter (Chan and Shen)",
        "Double cross (Zhai et al.)"
      })
  private String solver = "tv";

  @Override
  Method method() {
    return Method.fromKey(isTotalVariation() ? solver : method);
  }

  private boolean isTotalVariation() {
    return method.equalsIgnoreCase("tv");
  }

  /** A dialog lists total variation once, and then asks for its solver. */
  @Override
  protected boolean offers(String key, String choice) {
    return !key.equals("method")
        || !choice.matches("active-set|l1|curvature|chan-shen|double-cross");
  }

  @Override
  protected boolean shows(String key) {
    return key.equals("solver") ? isTotalVariation() : super.shows(key);
  }

  @Override
  protected void translateRows() {
    method = method().key();
  }

  @Override
  protected String help() {
    return super.help()
        + "<p><b>Methods.</b> auto is the most accurate. Where a wide hole must not show, exemplar copies"
        + " texture into it, which looks real but is not: count and measure nothing in it. adaptive learns from the image as auto"
        + " does, without the trials. biharmonic and harmonic are smooth and fast. tv keeps edges"
        + " sharp and can denoise too. Total variation has six published solvers, whose parameters the preview follows.</p>";
  }

  @Override
  protected boolean takes(String key) {
    return true;
  }
}
