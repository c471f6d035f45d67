package lacuna.commands;

import ij.gui.Roi;
import java.util.Arrays;
import java.util.List;
import lacuna.image.Xyczt;
import lacuna.imagej.CommandSession;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.RoiSet;
import lacuna.job.MessageNumbers;
import lacuna.job.mask.ImageMasks;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.LazyMask;
import lacuna.job.mask.MaskCensus;
import lacuna.job.mask.PlaneLists;
import lacuna.job.search.SearchSettings;
import lacuna.job.task.Monitors;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** A command that is told which pixels of its source are damaged. */
abstract class MaskCommand extends ImageCommand {
  static final String GROW_HELP =
      "Pixels to widen the mask by, to take in the blurred rim of the damage.";

  @Parameter(
      label = "Damage marked by",
      description =
          "Where the mask comes from. auto takes the mask image if there is one, else the selection, else the NaN pixels. saturated takes the pixels at the camera's highest value, and fills them with at least that.",
      choices = {"auto", "selection", "manager", "overlay", "nan", "saturated"},
      required = false,
      persist = false)
  @OptionDetails(
      meanings = {
        "Whatever is marked",
        "The selection",
        "The ROI Manager",
        "The overlay",
        "Pixels that are NaN",
        "Pixels that are saturated"
      })
  private String from = "auto";

  @Parameter(
      label = "Mask image",
      description =
          "An image that is not zero at the damaged pixels. One plane applies to all planes.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(mask = true)
  private @Nullable Object mask;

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
      label = "Apply the ROIs to",
      description =
          "Whether a ROI that was drawn in one channel marks only that channel, or all of them.",
      choices = {"own", "all"},
      required = false,
      persist = false)
  @OptionDetails(meanings = {"Each ROI's own channel", "All channels"})
  private String roichannels = "own";

  @Parameter(
      label = "Follow the ROIs through the planes between",
      description =
          "For a speck that moves: ROIs on some frames are interpolated through the frames between, or the slices if there is one frame. Each is linked to the nearest earlier one of its ROI group.",
      required = false,
      persist = false)
  private boolean between;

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

  private double saturation = Double.NaN;

  @Override
  protected boolean shows(String key) {
    if (key.equals("planes")) {
      return spreadsSelection();
    } else if (key.equals("roichannels")) {
      return mask == null
          && from.matches("(?i)manager|overlay")
          && mayBe(source -> ImageShapes.channels(source.image) > 1);
    } else if (key.equals("between")) {
      return mask == null && from.matches("(?i)manager|overlay") && mayBeStack();
    } else if (key.equals("mask")) {
      return from.equalsIgnoreCase("auto");
    }
    return key.equals("slices")
        ? mayBe(source -> source.image.slices() > 1)
        : !key.equals("frames") || mayBe(source -> source.image.frames() > 1);
  }

  @Override
  protected @Nullable String suggested(String key) {
    switch (key) {
      case "planes":
        return "current";
      case "from":
        return hasSource() && meansManager() ? "manager" : null;
      case "roichannels":
        // The Recorder gives a channel to a ROI that has none, so a replay needs to be told.
        return CommandSession.roisOfManager().stream().anyMatch(roi -> roi.getCPosition() == 0)
            ? "all"
            : null;
      default:
        return null;
    }
  }

  /** Returns whether the ROI Manager has ROIs, and the selection is none or one of them. */
  private boolean meansManager() {
    Roi selection = source().selection();
    List<Roi> managed = CommandSession.roisOfManager();
    return !managed.isEmpty() && (selection == null || managed.contains(selection));
  }

  @Override
  protected boolean alwaysRecords(String key) {
    return key.equals("planes") ? spreadsSelection() : super.alwaysRecords(key);
  }

  private boolean usesSelection() {
    return mask == null
        && rois == null
        && (from.equalsIgnoreCase("selection")
            || (from.equalsIgnoreCase("auto") && !mayBe(source -> source.selection() == null)));
  }

  /** Returns whether the mask is a selection on a stack that has no position of its own. */
  private boolean spreadsSelection() {
    Roi roi = hasSource() ? source().selection() : null;
    return usesSelection()
        && roi != null
        && mayBeStack()
        && roi.getPosition() == 0
        && !roi.hasHyperStackPosition();
  }

  /** Returns a sentence on where a mask has come from, and how much it covers. */
  final String describeMask(MaskCensus found) {
    String origin;
    if (mask != null) {
      origin =
          mask instanceof RoiSet
              ? "the ROIs"
              : "the image \"" + input("mask", mask).image.metadata.title + "\"";
    } else if (marksSaturated()) {
      origin = "the saturated pixels";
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

    return "Mask: "
        + (invert ? "all but " : "")
        + origin
        + (grow > 0 ? " grown by " + grow : "")
        + ", "
        + MessageNumbers.count(found.pixels(), "pixel")
        + found.whereInWords(ImageShapes.colours(image()))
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
  final LazyMask mask() {
    LazyMask found = maskIfAny();
    if (found == null) {
      throw new BadInputException(
          "There is no mask. Draw a selection around the damage, or give a mask image that is not"
              + " zero there.");
    }
    return found;
  }

  final boolean marksSaturated() {
    return from.equalsIgnoreCase("saturated");
  }

  /** Returns the value at which the source's pixels are clipped. */
  final double saturation() {
    if (Double.isNaN(saturation)) {
      saturation = context().once("saturation", () -> SearchSettings.fullScale(image()));
    }
    return saturation;
  }

  /** Returns the damaged pixels, if anything marks any. */
  final @Nullable LazyMask maskIfAny() {
    saturation = Double.NaN;
    if (planes.equalsIgnoreCase("current") && !usesSelection()) {
      throw new BadInputException(
          "planes=current needs a selection as the mask. Draw one, or leave planes out.");
    }
    boolean listed = !slices.trim().isEmpty() || !frames.trim().isEmpty();
    LazyMask marked = marked(listed);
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
        int[] shown = source().shown();
        marked =
            LazyMask.of(marked.plane(shown[1], shown[2]))
                .intersect(PlaneLists.mask(image(), shown[1], shown[2]));
      }
    }
    if (!Double.isNaN(noData)) {
      LazyMask valued = ImageMasks.withValue(image(), noData);
      long count = MaskCensus.of(valued, image(), "census-nodata", context().part(0, 0)).pixels();
      log(
          MessageNumbers.count(count, "pixel")
              + " had the no-data value "
              + Double.toString(noData).replaceFirst("\\.0$", "")
              + ".");
      marked = marked == null ? valued : count == 0 ? marked : marked.union(valued);
    }
    marked = marked == null ? null : marked.grow(grow);
    if (!listed) {
      return marked;
    }
    LazyMask whole =
        listedPlanes("slices", slices, Xyczt.Z).union(listedPlanes("frames", frames, Xyczt.T));
    return marked == null ? whole : marked.union(whole);
  }

  private LazyMask listedPlanes(String key, String list, int axis) {
    return PlaneLists.mask(
        image(), axis, PlaneLists.parse(key, list, (int) image().dimension(axis), image()));
  }

  private @Nullable LazyMask marked(boolean listed) {
    boolean auto = from.equalsIgnoreCase("auto");
    boolean allChannels = roichannels.equalsIgnoreCase("all");
    Object given = mask != null ? mask : rois != null ? RoiSet.of(Arrays.asList(rois)) : null;
    if (between
        && !(given instanceof RoiSet
            || (given == null && from.matches("(?i)manager|overlay|selection")))) {
      throw new BadInputException(
          "between needs ROIs. Add them to the ROI Manager, and use from=manager.");
    } else if (given != null
        && !auto
        && !(given instanceof RoiSet && from.equalsIgnoreCase("manager"))) {
      throw new BadInputException(
          "Both a mask and from=" + from + " are given. Leave one of them out.");
    } else if (given != null) {
      return rois != null && rois.length == 0
          ? LazyMask.none(image())
          : marksOf("mask", given, allChannels, between);
    } else if (from.equalsIgnoreCase("nan")) {
      return ImageMasks.nonFinite(image());
    } else if (marksSaturated()) {
      return ImageMasks.atLeast(image(), saturation());
    } else if (!auto || source().selection() != null) {
      return marksOf("mask", drawn(auto ? "selection" : from, "the damage"), allChannels, between);
    }
    LazyMask nan = ImageMasks.nonFinite(Monitors.watch(image(), session().monitor()));
    return listed || nan.isEmpty() ? null : nan;
  }
}
