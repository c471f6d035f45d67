package lacuna.imagej.dialog;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import lacuna.ops.BadInputException;

/** The images that are open in windows or in batch mode. */
public final class OpenImages {
  private OpenImages() {}

  public static List<ImagePlus> all() {
    List<ImagePlus> images = new ArrayList<>();
    int[] ids = WindowManager.getIDList();
    for (int i = 0; ids != null && i < ids.length; i++) {
      ImagePlus image = WindowManager.getImage(ids[i]);
      if (image != null && !images.contains(image)) {
        images.add(image);
      }
    }
    return images;
  }

  public static List<ImagePlus> titled(String title) {
    return all().stream()
        .filter(image -> image.getTitle().equals(title))
        .collect(Collectors.toList());
  }

  /** Returns the one image with a title, or else with an ID. */
  public static ImagePlus find(String title) {
    List<ImagePlus> found = titled(title);
    if (found.size() > 1) {
      throw new BadInputException(
          found.size()
              + " open images have the title \""
              + title
              + "\". Rename the one you mean, or give its ID.");
    } else if (found.size() == 1) {
      return found.get(0);
    }
    for (ImagePlus image : all()) {
      if (title.equals(Integer.toString(image.getID()))) {
        return image;
      }
    }
    throw new BadInputException(
        "No open image has the title \""
            + title
            + "\". Open it first, and put a title that has spaces in [brackets].");
  }
}
