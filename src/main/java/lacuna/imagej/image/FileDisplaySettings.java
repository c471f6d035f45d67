package lacuna.imagej.image;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Overlay;
import ij.io.FileInfo;
import ij.io.FileSaver;
import ij.io.RoiEncoder;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.io.FileMetadata;
import lacuna.io.RoiFiles;
import lacuna.io.tiff.ImageJDescription;
import org.jspecify.annotations.Nullable;

/**
 * Moves what ImageJ knows of an image besides its pixels and axes to and from a file's metadata.
 */
final class FileDisplaySettings {
  private static final List<String> COLOUR_NAMES = Arrays.asList("Red", "Green", "Blue");

  private FileDisplaySettings() {}

  /** Returns the image as ImageJ would open it, which is a new one if it has channels. */
  static ImagePlus apply(FileMetadata metadata, ImagePlus plain) {
    FileInfo info = metadata.imagej;
    ImageJDescription description = new ImageJDescription(info.description);
    applyValueFunction(description, plain.getLocalCalibration(), plain.getBitDepth());
    if (description.number("min", 0) != 0 || description.number("max", 0) != 0) {
      plain.getProcessor().setMinAndMax(description.number("min", 0), description.number("max", 0));
    }
    if (description.flag("8bitcolor")
        || (metadata.indexed && plain.getBitDepth() == 8 && plain.getProcessor().isColorLut())) {
      plain.setTypeToColor256();
    }
    if (description.flag("hyperstack")) {
      plain.setOpenAsHyperStack(true);
    }
    plain.setFileInfo(info);
    ImagePlus image =
        plain.getNChannels() > 1 && plain.getBitDepth() != 24
            ? composite(metadata, description, plain)
            : plain;
    label(metadata, image);
    if (info.info != null) {
      image.setProperty("Info", info.info);
    }
    if (info.properties != null) {
      image.setProperties(info.properties);
    }
    if (info.roi != null) {
      image.setRoi(RoiFiles.embedded(info.roi, metadata.title));
    }
    if (info.overlay != null) {
      // The first ROI carries the overlay's own settings.
      Overlay overlay =
          RoiFiles.embedded(info.overlay[0], metadata.title).getPrototypeOverlay().create();
      Arrays.stream(info.overlay)
          .forEach(bytes -> overlay.add(RoiFiles.embedded(bytes, metadata.title)));
      image.setOverlay(overlay);
    }
    image.getDisplayRangeMin(); // Settles the display range, as opening in ImageJ does.
    return image;
  }

  private static void applyValueFunction(
      ImageJDescription description, Calibration calibration, int bitDepth) {
    String unit = description.text("vunit", "");
    int function = (int) description.number("cf", Calibration.NONE);
    double[] terms =
        IntStream.range(0, 6)
            .mapToDouble(i -> description.number("c" + i, Double.NaN))
            .filter(term -> !Double.isNaN(term))
            .toArray();
    boolean density = function == Calibration.UNCALIBRATED_OD;
    if (!unit.isEmpty() && bitDepth != 32 && (density || terms.length >= 2)) {
      calibration.setFunction(function, density ? null : terms, unit, description.flag("zeroclip"));
    } else if (!unit.isEmpty()) {
      calibration.setValueUnit(unit);
    }
  }

  private static ImagePlus composite(
      FileMetadata metadata, ImageJDescription description, ImagePlus plain) {
    String named =
        description.text(
            "mode", metadata.colour ? "composite" : metadata.transparent ? "gray" : "");
    int mode =
        named.equals("composite")
            ? IJ.COMPOSITE
            : named.startsWith("gray") ? IJ.GRAYSCALE : IJ.COLOR;
    CompositeImage image = new CompositeImage(plain, mode);
    if (metadata.imagej.displayRanges == null && !description.isPresent()) {
      image.resetDisplayRanges();
    }
    boolean coloured =
        metadata.channelColours.size() == image.getNChannels()
            && metadata.imagej.channelLuts == null;
    for (int c = 0; coloured && c < image.getNChannels(); c++) {
      // White is what OME-XML has for a channel with no colour.
      if (metadata.channelColours.get(c) != 0xffffff) {
        LUT lut = LUT.createLutFromColor(new Color(metadata.channelColours.get(c)));
        lut.min = image.getChannelLut(c + 1).min;
        lut.max = image.getChannelLut(c + 1).max;
        image.setChannelLut(lut, c + 1);
      }
    }
    return image;
  }

  /** Gives each plane its own label, or else the name of its channel. */
  private static void label(FileMetadata metadata, ImagePlus image) {
    int channels = image.getNChannels();
    List<String> names =
        metadata.rgb && image.getBitDepth() != 24
            ? COLOUR_NAMES
            : metadata.channelNames.size() == channels
                ? metadata.channelNames
                : Collections.singletonList("");
    String[] labels =
        metadata.imagej.sliceLabels == null ? new String[0] : metadata.imagej.sliceLabels;
    ImageStack stack = image.getStack();
    for (int n = 0; n < image.getStackSize(); n++) {
      String label = n < labels.length ? labels[n] : names.get(n % names.size());
      stack.setSliceLabel(label.isEmpty() ? null : label, n + 1);
    }
    if (labels.length == 1 && image.getStackSize() == 1) {
      image.setProp("Slice_Label", labels[0]);
    }
  }

  /** Returns an image's metadata, with what only its source's file knew. */
  static FileMetadata collect(ImagePlus image, FileMetadata source) {
    // For a single image, ImageJ would make up a label from the title and the info.
    String[] labels = {image.getProp("Slice_Label")};
    if (image.hasImageStack()) {
      ImageStack stack = image.getImageStack();
      labels =
          IntStream.rangeClosed(1, stack.size())
              .mapToObj(stack::getSliceLabel)
              .toArray(String[]::new);
    }
    FileInfo info = image.getFileInfo();
    FileSaver saver = new FileSaver(image);
    info.description = saver.getDescriptionString();
    if (image.getCalibration().isSigned16Bit()) {
      // The file's samples are signed, so a reader must not take 32768 from them.
      info.description = info.description.replaceAll("(?m)^c[f01]=.*\n", "");
    }
    info.whiteIsZero &= !image.isComposite();
    info.info = image.getInfoProperty();
    info.sliceLabels = labels;
    info.roi = image.getRoi() == null ? null : RoiEncoder.saveAsByteArray(image.getRoi());
    info.overlay = FileSaver.getOverlay(image);
    info.properties = image.getPropertiesAsArray();
    FileMetadata metadata = new FileMetadata();
    metadata.title = image.getTitle();
    metadata.imagej = info;
    metadata.calibration = image.getCalibration();
    metadata.rgb = image.getBitDepth() == 24 || info.fileType == FileInfo.RGB48;
    metadata.colour = metadata.rgb;
    metadata.indexed = image.getType() == ImagePlus.COLOR_256;
    metadata.palette =
        metadata.indexed ? (IndexColorModel) image.getProcessor().getColorModel() : null;
    metadata.inherit(source);
    if (image.isComposite()) {
      saver.saveDisplayRangesAndLuts(image, info);
      Arrays.stream(image.getLuts())
          .forEach(lut -> metadata.channelColours.add(lut.getRGB(255) & 0xffffff));
      metadata.channelNames =
          source.channelNames.isEmpty()
              ? channelNames(labels, image.getNChannels())
              : source.channelNames;
    }
    return metadata;
  }

  /** Returns the labels of the channels, if each has the same one in all its planes. */
  private static List<String> channelNames(@Nullable String[] labels, int channels) {
    boolean named =
        IntStream.range(0, labels.length)
            .allMatch(n -> labels[n] != null && Objects.equals(labels[n], labels[n % channels]));
    return Arrays.stream(labels, 0, named ? channels : 0)
        .map(String::valueOf)
        .collect(Collectors.toList());
  }
}
