package lacuna.commands;

import ij.ImagePlus;
import ij.process.ShortProcessor;
import lacuna.imagej.CommandResults;
import lacuna.imagej.LacunaCommand;
import lacuna.simulate.SampleDefects;
import lacuna.simulate.SyntheticMicrograph;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Makes a micrograph with a camera's defects, to practise a repair and its review on. */
@Plugin(
    type = Command.class,
    label = "Open Sample with Defects",
    description =
        "Opens a synthetic micrograph with hot pixels, cosmic rays, a bad column and a speck of dirt.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class OpenDefectSample extends LacunaCommand {
  private static final int SIDE = 448;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus result;

  @Override
  protected void execute(CommandResults made) {
    short[] pixels = new SyntheticMicrograph(SIDE, SIDE, 0).grey();
    ShortProcessor plane = new ShortProcessor(SIDE, SIDE, pixels, null);
    plane.resetMinAndMax();
    SampleDefects.inflict(pixels, SIDE);
    made.add("result", new ImagePlus("defects", plane));
  }
}
