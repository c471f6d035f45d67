package lacuna.commands;

import ij.ImagePlus;
import ij.ImageStack;
import java.util.ArrayList;
import java.util.List;
import lacuna.ops.Mask;

/**
 * Images of one size and look, joined into a labelled stack: as slices, or along time if they have
 * slices of their own.
 */
final class ComparisonStack {
  private final List<ImagePlus> images = new ArrayList<>();
  private final List<String> labels = new ArrayList<>();

  void add(String label, ImagePlus image) {
    labels.add(label);
    images.add(image);
  }

  /** Turns the first image into the stack of all, which so keeps its LUTs and calibration. */
  ImagePlus join() {
    ImagePlus first = images.get(0);
    int channels = first.getNChannels();
    int slices = first.getNSlices();
    int frames = first.getNFrames();
    int together = slices == 1 ? channels : first.getStackSize();
    ImageStack stack = new ImageStack(first.getWidth(), first.getHeight());
    for (int from = 0; from < first.getStackSize(); from += together) {
      for (int k = 0; k < images.size(); k++) {
        for (int n = from + 1; n <= from + together; n++) {
          stack.addSlice(labels.get(k), images.get(k).getStack().getPixels(n));
        }
      }
    }
    stack.update(first.getProcessor());
    int count = images.size();
    first.setStack(
        stack, channels, slices == 1 ? count : slices, slices == 1 ? frames : count * frames);
    first.setOpenAsHyperStack(first.getNDimensions() > 3);
    return first;
  }

  /** Returns a mask of one image, repeated for a stack of so many frames. */
  static Mask repeat(Mask mask, int frames) {
    long[] dimensions = mask.dimensions();
    int own = (int) dimensions[dimensions.length - 1];
    int planes = 1;
    for (int axis = 2; axis < dimensions.length; axis++) {
      planes *= (int) dimensions[axis];
    }
    dimensions[dimensions.length - 1] = own == 1 ? 1 : frames;
    Mask.Builder all = Mask.builder(dimensions);
    for (int copy = 0; copy < dimensions[dimensions.length - 1] / own; copy++) {
      int offset = copy * planes;
      mask.forEachRun((plane, y, x, length) -> all.add(offset + plane, y, x, length));
    }
    return all.build();
  }
}
