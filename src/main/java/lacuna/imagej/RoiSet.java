package lacuna.imagej;

import ij.gui.Overlay;
import ij.gui.Roi;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import lacuna.image.LazyImage;
import lacuna.io.DefectList;
import lacuna.io.ImageFormats;
import lacuna.io.MaskPolarity;
import lacuna.io.RoiFiles;
import lacuna.ops.BadInputException;

/** ROIs that stand in for a mask image, wherever a command takes one. They are never altered. */
public final class RoiSet {
  public final List<Roi> rois;

  /** Whether they were drawn on the image as Fiji shows it, which may be upside down. */
  public final boolean drawn;

  /** Where a macro finds them: {@code manager}, {@code selection} or {@code overlay}. */
  public final String place;

  public RoiSet(List<Roi> rois, boolean drawn, String place) {
    this.rois = Collections.unmodifiableList(new ArrayList<>(rois));
    this.drawn = drawn;
    this.place = place;
  }

  /** Returns ROIs that were drawn in ImageJ, which a macro would hand over in the ROI Manager. */
  public static RoiSet of(List<Roi> rois) {
    return new RoiSet(rois, true, "manager");
  }

  /** Returns whether a file is named as ROIs, or as a list of rectangles. */
  public static boolean isNamed(Path file) {
    return RoiFiles.holdsRois(file) || DefectList.isNamed(file);
  }

  /** Reads a file that marks pixels. It gives ROIs, or else a {@link LazyImage} of a mask. */
  public static Object readMask(Path file, Consumer<String> log) {
    if (isNamed(file)) {
      return DefectList.isNamed(file)
          ? new RoiSet(DefectList.read(file), false, "manager")
          : of(RoiFiles.read(file));
    }
    return asMask(ImageFormats.read(file), log);
  }

  /** Returns a file's image as a mask, and logs what was assumed about it. */
  public static LazyImage asMask(LazyImage image, Consumer<String> log) {
    LazyImage mask = MaskPolarity.resolve(image);
    mask.metadata.notes.forEach(log);
    return mask;
  }

  /**
   * Returns the ROIs of the manager, or of an image's overlay or selection. There is at least one.
   *
   * @param what what the ROIs should mark, for the refusal if there are none
   */
  public static RoiSet drawnIn(
      String place, InputImage image, CommandSession session, String what) {
    List<Roi> rois;
    String refusal;
    if (place.equals("manager")) {
      rois = session.managerRois();
      refusal = "The ROI Manager is empty. Add ROIs around " + what + " to it.";
    } else if (place.equals("overlay")) {
      Overlay overlay = image.overlay();
      rois = overlay == null ? Collections.emptyList() : Arrays.asList(overlay.toArray());
      refusal = "The image has no overlay. Add ROIs around " + what + " to one.";
    } else {
      Roi selection = image.selection();
      rois = selection == null ? Collections.emptyList() : Collections.singletonList(selection);
      refusal = "There is no selection. Draw one around " + what + ".";
    }
    if (rois.isEmpty()) {
      throw new BadInputException(refusal);
    }
    return new RoiSet(rois, true, place);
  }
}
