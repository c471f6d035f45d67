package lacuna.imagej.menu;

import ij.IJ;
import org.scijava.Priority;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/**
 * Makes {@code Inpaint...} the first hit for "inpaint" in Fiji's search bar, which lists the
 * visible modules by priority and then by name. Without a menu path it takes no part in menus or
 * macros.
 */
@Plugin(
    type = Command.class,
    label = InpaintSearchEntry.NAME,
    description = "Lacuna: fills the selection from its surroundings.",
    priority = Priority.HIGH,
    attrs = @Attr(name = "no-record"))
public final class InpaintSearchEntry implements Command {
  static final String NAME = "Inpaint...";

  @Override
  public void run() {
    IJ.doCommand(NAME);
  }
}
