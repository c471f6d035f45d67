package lacuna.job.fill;

import static lacuna.image.Xyczt.AXES;

import java.util.Arrays;
import lacuna.engine.MethodRegistry;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.job.mask.ColourAxes;
import lacuna.job.mask.ImageShapes;
import lacuna.ops.Channels;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Model;
import lacuna.ops.Monitor;
import lacuna.ops.Report;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;

/**
 * Fills one window of an image by calling {@link Inpaint}. A window is a box of pixels in memory,
 * and may be the whole image. This class supplies the options that follow from the image, such as
 * its axes and voxel size, and crops any further inputs to the window.
 */
final class WindowFiller {
  final FillSettings settings;
  final boolean vectorial;

  /** The size of a voxel along each axis, in pixels along x. A frame counts as one. */
  final double[] spacing;

  private final ColourAxes axes;

  /** Takes the image as the user knows it: before any conversion, but with its colours apart. */
  WindowFiller(FillSettings settings, LazyImage source) {
    this.settings = settings;
    axes = new ColourAxes(source);
    vectorial =
        settings.channels == null
            ? ImageShapes.colours(source) > 1
            : settings.channels == Channels.VECTORIAL;
    ImageMetadata metadata = source.metadata;
    spacing = new double[] {1, voxelRatio(metadata, 1), 1, voxelRatio(metadata, 2), 1};
  }

  /** Returns the voxel's size along y or z over that along x, or 1 if they cannot be compared. */
  private static double voxelRatio(ImageMetadata metadata, int axis) {
    String[] units = metadata.units;
    double unit =
        units[axis].equals(units[0])
            ? 1
            : LengthUnits.metres(units[axis]) / LengthUnits.metres(units[0]);
    double ratio = Math.abs(metadata.voxelSize[axis] * unit / metadata.voxelSize[0]);
    return ratio > 0 && Double.isFinite(ratio) ? ratio : 1;
  }

  /** Returns the options for a window, without what a survey of a large image adds. */
  InpaintOptions options(Interval window, int threads, Monitor monitor) {
    InpaintOptions options =
        settings
            .options
            .withLayout(axes.layout())
            .withSpacing(axes.spacing(spacing))
            .withAxes(settings.axes)
            .withChannels(vectorial ? Channels.VECTORIAL : Channels.SEPARATE)
            .withUncertainty(settings.uncertainty)
            .withHistory(settings.history)
            .withThreads(threads)
            .withMonitor(monitor);
    if (settings.lambdaImage != null) {
      options =
          options.withLambdaImage(
              axes.view(ImageShapes.readCompanion(settings.lambdaImage, window).img()));
    }
    if (settings.copySource != null) {
      options = options.withSource(axes.view(settings.copySource.compact(window)));
    }
    return settings.truth == null
        ? options
        : options.withTruth(axes.view(settings.truth.read(window).img()));
  }

  /** Returns whether the Ops see the channels of a window as the image has them. */
  boolean keepsChannels() {
    return axes.layout().length() == AXES;
  }

  Model learn(SampleBlock pixels, Mask holes, InpaintOptions options) {
    return Inpaint.learn(settings.method, placed(pixels), axes.view(holes), options);
  }

  /** Returns which channels of a window hold labels, between which no value may lie. */
  boolean[] labelChannels(SampleBlock pixels, Mask holes, InpaintOptions options) {
    return Inpaint.labelChannels(placed(pixels), axes.view(holes), options);
  }

  /** Returns a window at its place in the image, on which noise and a mosaic's colours depend. */
  private RandomAccessibleInterval<? extends RealType<?>> placed(SampleBlock pixels) {
    RandomAccessibleInterval<? extends RealType<?>> view = axes.view(pixels.img());
    long[] corner = axes.position(pixels.minAsLongArray());
    return Arrays.stream(corner).allMatch(at -> at == 0) ? view : Views.translate(view, corner);
  }

  /**
   * Fills some holes of a window where it lies.
   *
   * @param others the window's other holes, which are neither filled nor used as data
   */
  Report fill(SampleBlock pixels, Mask holes, Mask others, InpaintOptions options) {
    InpaintOptions all = others.count() == 0 ? options : options.withIgnored(axes.view(others));

    if (settings.models != null && MethodRegistry.learns(settings.method.key())) {
      InpaintOptions given = all;
      all =
          all.withModel(
              settings.models.model(
                  pixels,
                  holes,
                  earlier ->
                      learn(pixels, holes, earlier == null ? given : given.withModel(earlier))));
    }
    return Inpaint.inPlace(settings.method, placed(pixels), axes.view(holes), all);
  }

  /** Returns a report that stands for the whole image, whose mask fits in memory. */
  Report covering(Report report, Mask filled) {
    return report.covering(axes.view(filled));
  }

  /** Returns the expected error of each pixel that the fill of a window has reported. */
  static SampleBlock errors(Report report, Interval window) {
    SampleBlock errors = new SampleBlock(window, SampleType.FLOAT32);
    if (report.uncertainty().isPresent()) {
      int i = 0;
      for (FloatType error : Views.flatIterable(report.uncertainty().get())) {
        errors.set(i++, error.get());
      }
    }
    return errors;
  }
}
