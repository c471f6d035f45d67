package lacuna.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lacuna.io.StackExtent;
import org.jspecify.annotations.Nullable;

/** A TIFF that says nothing of its axes. Pages that are alike are the slices of one image. */
final class PlainDialect implements TiffDialect {
  @Override
  public List<TiffSeries> series(TiffFile file) throws IOException {
    return group(file.fullSizeDirectories(), null);
  }

  /**
   * Returns a series for each size and type of page, other than previews.
   *
   * @param main the series that comes before these pages, if one does
   */
  static List<TiffSeries> group(List<TiffDirectory> directories, @Nullable TiffSeries main)
      throws IOException {
    Map<String, List<TiffDirectory>> groups = new LinkedHashMap<>();
    TiffPage first = main == null ? new TiffPage(directories.get(0)) : main.first;
    int previews = 0;
    for (TiffDirectory directory : directories) {
      if (isPreview(directory, first)) {
        previews++;
      } else {
        groups
            .computeIfAbsent(new TiffPage(directory).toString(), key -> new ArrayList<>())
            .add(directory);
      }
    }
    List<TiffSeries> found = new ArrayList<>();
    for (List<TiffDirectory> group : groups.values()) {
      found.add(TiffSeries.of(group, StackExtent.stack(group.size())));
    }
    if (previews > 0) {
      String note =
          "has smaller pages, which are taken as previews and left out: " + previews + " in all.";
      (main == null ? found.get(0) : main).annotations.add(metadata -> metadata.notes.add(note));
    }
    return found;
  }

  /** Cameras and microscopes add previews without marking them. Olympus's can have any size. */
  private static boolean isPreview(TiffDirectory directory, TiffPage first) throws IOException {
    long width = directory.integer(TiffTag.WIDTH, 0);
    long height = directory.integer(TiffTag.HEIGHT, 0);
    boolean small = width <= (first.width + 1) / 2 && height <= (first.height + 1) / 2;
    return (width != first.width || height != first.height)
        && (small || first.directory.has(TiffTag.OLYMPUS_SIS));
  }
}
