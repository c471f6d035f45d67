package lacuna.cli;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.BitSet;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.SerializableCommand;
import lacuna.blockwise.fill.BlockLambdaImage;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.batch.ImageFiles;
import lacuna.imagej.batch.MaskFiles;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.mask.ImageMasks;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.imagej.mask.RoiMasks;
import lacuna.io.RoiFiles;
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.BadInputException;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/** Opens the files that go with an OME-Zarr input: its mask, lambda image and dark frame. */
final class ZarrSideInputs {
  private final ParsedArguments call;
  private final SerializableCommand command;
  private final TerminalOutput terminal;
  private final ZarrArray image;
  private final boolean rgb;
  private final HyperstackAxes axes;

  ZarrSideInputs(
      ParsedArguments call, SerializableCommand command, OmeZarr source, TerminalOutput terminal) {
    this.call = call;
    this.command = command;
    this.terminal = terminal;
    image = source.levels().get(0);
    rgb = source.isRgb();
    XycztBox bounds = image.bounds();
    // To ImageJ and its ROIs, red, green and blue are one channel.
    axes =
        new HyperstackAxes(
            (int) bounds.size(XycztBox.X),
            (int) bounds.size(XycztBox.Y),
            rgb ? 1 : (int) bounds.size(XycztBox.C),
            (int) bounds.size(XycztBox.Z),
            (int) bounds.size(XycztBox.T));
  }

  BlockMaskSource mask() {
    CommandInvocation invocation = command.invocation();
    BlockMaskSource mask = new BlockMaskSource(image);
    BitSet slices = PlaneMasks.parse("slices", invocation.text("slices"), axes.slices, axes);
    BitSet frames = PlaneMasks.parse("frames", invocation.text("frames"), axes.frames, axes);
    boolean listed = !slices.isEmpty() || !frames.isEmpty();
    boolean nan = invocation.text("from").equals("nan");
    if (!invocation.text("from").equals("auto") && (!nan || call.has("mask"))) {
      throw new BadInputException(
          "An OME-Zarr takes either --mask or --from nan. Give one of them.");
    }
    if (call.has("mask")) {
      readMask(call.path("mask"), mask);
    } else if (nan || (!listed && image.type().isFloat())) {
      mask.setNonFinite(!nan && !call.has("nodata"));
    } else if (!(listed || call.has("nodata")) || command.isOn("invert")) {
      throw new BadInputException(
          "There is no mask. Give --mask a Zarr image, one 2D image or ROIs.");
    }
    if (call.has("nodata")) {
      mask.setNoData(Double.parseDouble(invocation.text("nodata")), rgb);
    }
    mask.adjust(command.isOn("invert"), Integer.parseInt(invocation.text("grow")));
    mask.setPlanes(slices, frames);
    return mask;
  }

  /** Returns where a fill may copy from, if that is given. */
  @Nullable BlockMaskSource source() {
    if (!call.has("source")) {
      return null;
    }
    BlockMaskSource source = new BlockMaskSource(image);
    readMask(call.path("source"), source);
    return source;
  }

  private void readMask(Path path, BlockMaskSource mask) {
    if (OmeZarr.isZarr(path)) {
      mask.setArray(new OmeZarr(path).levels().get(0));
    } else if (RoiFiles.holdsRois(path)) {
      RoiMasks.forEachPosition(RoiFiles.read(path), axes, terminal, terminal::say, mask::addPlane);
    } else {
      ImagePlus plane = requireOnePlane("mask", path, MaskFiles.image(path, terminal::say));
      mask.addPlane(new int[3], ImageMasks.read(plane, plane, terminal, terminal::say));
    }
  }

  @Nullable BlockLambdaImage lambdaImage() {
    if (!call.has("lambdaimage")) {
      return null;
    }
    Path path = call.path("lambdaimage");
    if (OmeZarr.isZarr(path)) {
      return new BlockLambdaImage(new OmeZarr(path).levels().get(0), image);
    }
    ImagePlus plane = requireOnePlane("lambda image", path, ImageFiles.open(path, terminal::say));
    return new BlockLambdaImage(
        ImageMasks.companion("lambda image", plane, plane, terminal), image);
  }

  private static ImagePlus requireOnePlane(String name, Path path, ImagePlus image) {
    if (image.getStackSize() > 1) {
      throw new BadInputException(
          ("The " + name + " " + path + " is a stack. For an OME-Zarr, convert it to Zarr or use")
              + " one 2D image.");
    }
    return image;
  }

  @Nullable RandomAccessibleInterval<? extends RealType<?>> darkFrame() {
    if (!call.has("dark")) {
      return null;
    }
    Path path = call.path("dark");
    if (!OmeZarr.isZarr(path)) {
      return ImagePlusPixels.of(ImageFiles.open(path, terminal::say), terminal).img();
    }
    ZarrArray frames = new OmeZarr(path).levels().get(0);
    if (frames.bounds().volume() > Integer.MAX_VALUE / 2) {
      throw new BadInputException(
          "The dark frame " + path + " must fit in memory. Use fewer planes.");
    }
    return frames.read(frames.bounds()).img();
  }
}
