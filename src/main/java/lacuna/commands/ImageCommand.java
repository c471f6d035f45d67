package lacuna.commands;

import java.util.Locale;
import java.util.function.Predicate;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandResults;
import lacuna.imagej.InputImage;
import lacuna.imagej.LacunaCommand;
import lacuna.imagej.RoiSet;
import lacuna.imagej.mask.RoiMasks;
import lacuna.job.Job;
import lacuna.job.JobResult;
import lacuna.job.mask.ImageMasks;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** A command that works on a source image, which is the active one in ImageJ. */
abstract class ImageCommand extends LacunaCommand {
  static final String OUTPUT_HELP =
      "A file to write the result to, which then opens as a virtual stack. Its name chooses the format.";
  static final String OVERWRITE_HELP = "Replaces files that exist.";
  static final String BLOCK_HELP =
      "For a large image: the most samples that are filled at once. A thread needs about 28 bytes for each. If left out, it is 8388608, or half that above 16 bits.";

  @Parameter(
      label = "Image",
      description = "The source. It is never changed.",
      autoFill = false,
      required = false,
      persist = false)
  private @Nullable Object image;

  /** Returns whether there is no source yet, or one that passes a test. */
  final boolean mayBe(Predicate<InputImage> test) {
    return image == null || test.test(source());
  }

  /** Returns whether there is no source yet, or one with several slices or frames. */
  final boolean mayBeStack() {
    return mayBe(source -> source.image.slices() * source.image.frames() > 1);
  }

  final boolean hasSource() {
    return image != null;
  }

  final InputImage source() {
    if (image == null) {
      throw new BadInputException("There is no image. Open one first.");
    }
    return input("image", image);
  }

  /** Returns the source as masks see it, with indexed colour as red, green and blue. */
  final LazyImage image() {
    return ImageViews.directColour(source().image);
  }

  /** Returns a job on the source, which its record will say that this call has run. */
  final Job job() {
    return new Job(source().image).calledBy(invocation().jobCall());
  }

  /** Returns the pixels of the source that the value of a key marks: a mask image, or ROIs. */
  final LazyMask marksOf(String key, Object value) {
    return marksOf(key, value, false, false);
  }

  final LazyMask marksOf(String key, Object value, boolean roisInAllChannels, boolean between) {
    if (!(value instanceof RoiSet)) {
      return ImageMasks.read(key, input(key, value).image, image(), this::log);
    }
    RoiSet rois = (RoiSet) value;
    return RoiMasks.read(
        rois.rois.isEmpty() ? drawn(rois.place, "the pixels for " + key) : rois,
        image(),
        roisInAllChannels,
        between,
        context());
  }

  /** Returns the ROIs of the manager, the overlay or the selection, which mark something. */
  final RoiSet drawn(String place, String what) {
    return RoiSet.drawnIn(place.toLowerCase(Locale.ROOT), source(), session(), what);
  }

  /** Tells the user what a job has done, and hands over its main result. */
  final void present(String name, JobResult result, CommandResults made) {
    result.messages().forEach(this::log);
    made.resemble(source());
    made.setJob(result);
    made.add(name, result.output());
  }
}
