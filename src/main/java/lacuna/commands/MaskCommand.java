package lacuna.commands;

import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.Roi;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.imagej.MessageNumbers;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.image.FileImages;
import lacuna.imagej.mask.ImageMasks;
import lacuna.imagej.mask.MaskCoverage;
import lacuna.imagej.mask.MaskExtent;
import lacuna.imagej.mask.NoDataMasks;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.imagej.mask.RoiMasks;
import lacuna.imagej.preview.PreviewExcerpt;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** A command that is told which pixels of its source are damaged. */
abstract class MaskCommand extends ImageCommand {
  static final String GROW_HELP =
      "Pixels to widen the mask by, to take in the blurred rim of the damage.";

  @Parameter(
      label = "Damage marked by",
      description =
          "Where the mask comes from. auto takes the mask image if there is one, else the selection, else the NaN pixels.",
      choices = {"auto", "selection", "manager", "overlay", "nan"},
      required = false,
      persist = false)
  @OptionDetails(
      meanings = {
        "Whatever is marked",
        "The selection",
        "The ROI Manager",
        "The overlay",
        "Pixels that are NaN"
      })
  private String from = "auto";

  @Parameter(
      label = "Mask image",
      description =
          "An image that is not zero at the damaged pixels. One plane applies to all planes.",
      autoFill = false,
      required = false,
      persist = false)
  private @Nullable ImagePlus mask;

  @Parameter(
      label = "ROIs",
      description = "ROIs that mark the damage, in place of the ROI Manager's.",
      autoFill = false,
      required = false,
      persist = false)
  private Roi @Nullable [] rois;

  @Parameter(
      label = "Apply the selection to",
      description =
          "Where a selection on a stack applies: in all slices and frames, or only in the current one, with all its channels.",
      choices = {"all", "current"},
      required = false,
      persist = false)
  @OptionDetails(meanings = {"All planes of the stack", "Only the plane on show"})
  private String planes = "all";

  @Parameter(
      label = "Grow mask by",
      description = GROW_HELP,
      min = "0",
      max = "1000",
      required = false,
      persist = false)
  @OptionDetails(unit = "pixels")
  private int grow;

  @Parameter(
      label = "Invert mask",
      description = "Takes the pixels that are not marked: zero means damaged.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private boolean invert;

  @Parameter(
      label = "Missing slices",
      description = "Whole slices to add to the mask, as a list such as 5,9-11.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "such as 5,9-11")
  private String slices = "";

  @Parameter(
      label = "Missing frames",
      description = "Whole frames to add to the mask, as a list such as 5,9-11.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "such as 5,9-11")
  private String frames = "";

  @Override
  protected boolean shows(String key) {
    if (key.equals("planes")) {
      return spreadsSelection();
    } else if (key.equals("mask")) {
      return from.equalsIgnoreCase("auto");
    }
    return key.equals("slices")
        ? mayBe(image -> image.getNSlices() > 1)
        : !key.equals("frames") || mayBe(image -> image.getNFrames() > 1);
  }

  @Override
  protected @Nullable String suggested(String key) {
    return key.equals("planes") ? "current" : null;
  }

  @Override
  protected boolean alwaysRecords(String key) {
    return key.equals("planes") ? spreadsSelection() : super.alwaysRecords(key);
  }

  private boolean usesSelection() {
    return mask == null
        && rois == null
        && (from.equalsIgnoreCase("selection")
            || (from.equalsIgnoreCase("auto") && !mayBe(image -> image.getRoi() == null)));
  }

  /** Returns whether the mask is a selection on a stack that has no position of its own. */
  private boolean spreadsSelection() {
    return usesSelection()
        && !mayBe(
            image -> {
              Roi roi = image.getRoi();
              return image.getNSlices() * image.getNFrames() == 1
                  || roi == null
                  || roi.getPosition() != 0
                  || roi.hasHyperStackPosition();
            });
  }

  /** Returns a sentence on where a mask has come from, and how much it covers. */
  final String describeMask(Mask found) {
    String origin;
    if (mask != null) {
      origin = "the image \"" + mask.getTitle() + "\"";
    } else if (usesSelection()) {
      origin = "the selection";
    } else if (rois != null || from.equalsIgnoreCase("manager")) {
      origin = "the ROI Manager";
    } else if (from.equalsIgnoreCase("overlay")) {
      origin = "the overlay";
    } else {
      origin =
          !(slices + frames).trim().isEmpty()
              ? "the listed planes"
              : Double.isNaN(noData()) ? "the NaN pixels" : "the no-data pixels";
    }
    MaskExtent extent = new MaskExtent(found, image());
    return "Mask: "
        + (invert ? "all but " : "")
        + origin
        + (grow > 0 ? " grown by " + grow : "")
        + ", "
        + MessageNumbers.count(extent.pixels(), "pixel")
        + extent.inPlanes()
        + ".";
  }

  @Override
  protected String help() {
    return "<p>Mark the damage with a selection of any kind (hold Shift to add to it), or choose a"
        + " mask image that is not zero there. A line counts at its stroke width. ROIs of the ROI"
        + " Manager or the overlay apply at their own channel, slice and frame.</p>";
  }

  /** Returns the value of the pixels that are damaged besides the marked ones, or NaN. */
  double noData() {
    return Double.NaN;
  }

  /** Returns whether the call says where the mask comes from. */
  final boolean namesMask() {
    return mask != null || rois != null || !from.equalsIgnoreCase("auto");
  }

  /** Returns the damaged pixels, or refuses the call if nothing marks any. */
  final Mask mask() {
    Mask found = maskIfAny();
    if (found == null) {
      throw new BadInputException(
          "There is no mask. Draw a selection around the damage, or give a mask image that is not"
              + " zero there.");
    }
    return found;
  }

  /**
   * Returns the damaged pixels, with the axes of the source's {@code HyperstackAxes} or fewer
   * planes.
   */
  final @Nullable Mask maskIfAny() {
    if (planes.equalsIgnoreCase("current") && !usesSelection()) {
      throw new BadInputException(
          "planes=current needs a selection as the mask. Draw one, or leave planes out.");
    }
    boolean listed = !slices.trim().isEmpty() || !frames.trim().isEmpty();
    Mask marked = marked(listed);
    double noData = noData();
    if (marked == null && invert && (listed || !Double.isNaN(noData))) {
      throw new BadInputException(
          "invert needs a mask or a selection. "
              + (listed
                  ? "List the missing planes themselves."
                  : "With nodata alone, leave it out."));
    } else if (marked != null) {
      marked = invert ? marked.invert() : marked;
      if (planes.equalsIgnoreCase("current")) {
        marked = PlaneMasks.inShownPlane(PreviewExcerpt.shownPlane(marked, image()), image());
      }
      double all = Arrays.stream(marked.dimensions()).asDoubleStream().reduce(1, (a, b) -> a * b);
      MaskCoverage.warning((double) marked.count(), all).ifPresent(this::log);
    }
    if (!Double.isNaN(noData)) {
      Mask valued = NoDataMasks.of(image(), noData, session().monitor());
      log(
          MessageNumbers.count(valued.count(), "pixel")
              + " had the no-data value "
              + Double.toString(noData).replaceFirst("\\.0$", "")
              + ".");
      marked =
          marked == null ? valued : valued.count() == 0 ? marked : PlaneMasks.union(marked, valued);
    }
    marked = marked == null ? null : marked.grow(grow);
    if (!listed) {
      return marked;
    }
    Mask whole = PlaneMasks.planes(image(), slices, frames);
    return marked == null ? whole : PlaneMasks.union(marked, whole);
  }

  private @Nullable Mask marked(boolean listed) {
    ImagePlus image = image();
    Monitor monitor = session().monitor();
    boolean auto = from.equalsIgnoreCase("auto");
    if (!auto && (mask != null || (rois != null && !from.equalsIgnoreCase("manager")))) {
      throw new BadInputException(
          "Both a mask and from=" + from + " are given. Leave one of them out.");
    } else if (mask != null) {
      return ImageMasks.read(mask, image, monitor, this::log);
    } else if (rois != null) {
      if (FileImages.metadata(image).bottomUp) {
        log(
            "ROIs count rows from the first one stored. Fiji may show MRC and FITS upside down, so check the result.");
      }
      return RoiMasks.read(Arrays.asList(rois), image, monitor, this::log);
    } else if (from.equalsIgnoreCase("nan")) {
      return PlaneMasks.nonFinite(image, monitor);
    } else if (!auto || image.getRoi() != null) {
      return RoiMasks.read(drawn(from, "the damage"), image, monitor, this::log);
    }
    Mask nan = listed ? null : PlaneMasks.nonFinite(image, monitor);
    return nan == null || nan.count() == 0 ? null : nan;
  }

  /** Returns the ROIs of the manager, the overlay or else the selection, which mark something. */
  final List<Roi> drawn(String place, String what) {
    ImagePlus image = image();
    if (place.equalsIgnoreCase("manager")) {
      List<Roi> managed = session().managerRois();
      if (managed.isEmpty()) {
        throw new BadInputException(
            "The ROI Manager is empty. Add ROIs around " + what + " to it.");
      }
      return managed;
    } else if (place.equalsIgnoreCase("overlay")) {
      Overlay overlay = image.getOverlay();
      if (overlay == null || overlay.size() == 0) {
        throw new BadInputException(
            "The image has no overlay. Add ROIs around " + what + " to one.");
      }
      return Arrays.asList(overlay.toArray());
    }
    Roi selection = image.getRoi();
    if (selection == null) {
      throw new BadInputException("There is no selection. Draw one around " + what + ".");
    }
    return Collections.singletonList(selection);
  }
}
