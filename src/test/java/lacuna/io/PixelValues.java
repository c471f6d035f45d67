package lacuna.io;

import ij.ImagePlus;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import lacuna.image.LazyImage;
import lacuna.imagej.image.ImagePlusImages;
import net.imglib2.view.Views;

/** Images as plain numbers. */
final class PixelValues {
  private PixelValues() {}

  /** Returns the sizes along TZCYX and then the values in that order. RGB counts as 3 channels. */
  static double[] of(ImagePlus image) {
    int colours = image.getBitDepth() == 24 ? 3 : 1;
    int offset = image.getCalibration().isSigned16Bit() ? 32768 : 0;
    DoubleStream.Builder values = DoubleStream.builder();
    values.add(image.getNFrames()).add(image.getNSlices()).add(image.getNChannels() * colours);
    values.add(image.getHeight()).add(image.getWidth());
    for (int n = 1; n <= image.getStackSize(); n++) {
      ImageProcessor plane = image.getStack().getProcessor(n);
      for (int colour = 0; colour < colours; colour++) {
        for (int i = 0; i < plane.getPixelCount(); i++) {
          values.add(
              colours == 3
                  ? plane.get(i) >> (16 - 8 * colour) & 255
                  : (double) plane.getf(i) - offset);
        }
      }
    }
    return values.build().toArray();
  }

  static Path save(ImagePlus image, Path file) throws IOException {
    return save(ImagePlusImages.of(image), file);
  }

  static Path save(LazyImage image, Path file) throws IOException {
    ImageFormats.forOutput(file, image).sink(image, file, part -> true, note -> {}).writeAll();
    return file;
  }

  static ImagePlus open(Path file) {
    return ImagePlusImages.toImagePlus(ImageFormats.read(file));
  }

  static ImagePlus openMask(Path file) {
    return ImagePlusImages.toImagePlus(MaskPolarity.resolve(ImageFormats.read(file)));
  }

  /** Returns a file's sizes along TZCYX and then its values in that order. */
  static double[] of(LazyImage image) {
    DoubleStream.Builder values = DoubleStream.builder();
    values
        .add(image.frames())
        .add(image.slices())
        .add(image.channels())
        .add(image.height())
        .add(image.width());
    Views.flatIterable(image.pixels()).forEach(sample -> values.add(sample.getRealDouble()));
    return values.build().toArray();
  }
}
