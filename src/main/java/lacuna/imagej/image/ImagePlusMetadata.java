package lacuna.imagej.image;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Overlay;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;

/** Gives a new image all that its source has besides pixels. */
public final class ImagePlusMetadata {
  private ImagePlusMetadata() {}

  /** Returns a title such as "cells-inpainted" for "cells.tif" and "inpainted". */
  public static String title(ImagePlus source, String suffix) {
    String title = source.getTitle();
    int dot = title.lastIndexOf('.');
    boolean extension = dot > 0 && dot >= title.length() - 5 && dot < title.length() - 1;
    for (int i = dot + 1; extension && i < title.length(); i++) {
      extension =
          Character.isLetter(title.charAt(i))
              || (i > dot + 1 && Character.isDigit(title.charAt(i)));
    }
    return (extension ? title.substring(0, dot) : title) + "-" + suffix;
  }

  /** Returns an image of a stack that has the source's planes, or three for each of its own. */
  static ImagePlus wrapWithMetadata(ImageStack stack, String title, ImagePlus source) {
    int parts = stack.size() / source.getStackSize();
    copyLabels(source, stack, parts);
    ImagePlus image =
        wrapWithDisplaySettings(stack, source, source.getNSlices(), source.getNFrames());
    image.setTitle(title);
    copyMetadata(source, image);
    if (source.getCurrentSlice() > 1) {
      int[] at = HyperstackAxes.position(source);
      image.setPositionWithoutUpdate(parts == 1 ? at[0] : 1, at[1], at[2]);
    }
    return image;
  }

  /** Returns an image with the source's calibration, LUTs, display ranges and composite mode. */
  public static ImagePlus wrapWithDisplaySettings(
      ImageStack stack, ImagePlus source, int slices, int frames) {
    int channels = stack.size() / slices / frames;
    boolean split = channels > source.getNChannels();
    boolean widened = stack.getBitDepth() != source.getBitDepth();
    Calibration calibration = source.getCalibration();
    if (!split && source.getBitDepth() != 24) {
      // Telling the stack the display range saves a search for it.
      ImageProcessor shown = source.getProcessor();
      ImageProcessor first = stack.getProcessor(1);
      first.setColorModel(shown.getColorModel());
      first.setMinAndMax(
          widened ? calibration.getCValue(shown.getMin()) : shown.getMin(),
          widened ? calibration.getCValue(shown.getMax()) : shown.getMax());
      stack.update(first);
    }
    ImagePlus image = new ImagePlus("", stack);
    image.setDimensions(channels, slices, frames);
    if (split) {
      image = redGreenBlue(image);
    } else if (source.isComposite()) {
      image = composite(image, (CompositeImage) source, widened);
    } else if (source.getType() == ImagePlus.COLOR_256) {
      image.setTypeToColor256();
    }
    image.setOpenAsHyperStack(
        source.getOpenAsHyperStack() || source.isHyperStack() || image.getNDimensions() > 3);
    if (widened) {
      copyScale(source, image);
      image.getCalibration().setValueUnit(calibration.getValueUnit());
    } else {
      image.setCalibration(calibration);
    }
    return image;
  }

  private static ImagePlus redGreenBlue(ImagePlus plain) {
    CompositeImage image = new CompositeImage(plain, IJ.COMPOSITE);
    Color[] colours = {Color.RED, Color.GREEN, Color.BLUE};
    for (int c = 0; c < image.getNChannels(); c++) {
      LUT lut = LUT.createLutFromColor(colours[c % 3]);
      lut.min = 0;
      lut.max = 255;
      image.setChannelLut(lut, c + 1);
    }
    return image;
  }

  /** Gives an image the source's size in space and time, but not its calibration of values. */
  public static void copyScale(ImagePlus source, ImagePlus image) {
    Calibration calibration = source.getCalibration().copy();
    calibration.disableDensityCalibration();
    image.setCalibration(calibration);
  }

  private static ImagePlus composite(ImagePlus plain, CompositeImage source, boolean widened) {
    CompositeImage image = new CompositeImage(plain, source.getMode());
    LUT[] luts = source.getLuts();
    for (int c = 0; widened && c < luts.length; c++) {
      luts[c].min = source.getCalibration().getCValue(luts[c].min);
      luts[c].max = source.getCalibration().getCValue(luts[c].max);
    }
    image.setLuts(luts);
    boolean[] active = source.getActiveChannels();
    System.arraycopy(active, 0, image.getActiveChannels(), 0, active.length);
    return image;
  }

  private static void copyLabels(ImagePlus source, ImageStack stack, int parts) {
    if (source.getStackSize() > 1 || source.hasImageStack()) {
      ImageStack labelled = source.getImageStack();
      for (int n = 0; n < stack.size(); n++) {
        stack.setSliceLabel(labelled.getSliceLabel(n / parts + 1), n + 1);
      }
    }
  }

  static void copyMetadata(ImagePlus source, ImagePlus image) {
    image.setProperties(source.getPropertiesAsArray());
    for (String key : new String[] {"Info", "Label"}) {
      if (source.getProperty(key) != null) {
        image.setProperty(key, source.getProperty(key));
      }
    }
    Overlay overlay = source.getOverlay();
    if (overlay != null) {
      image.setOverlay(overlay.duplicate());
      image.setHideOverlay(source.getHideOverlay());
    }
  }
}
