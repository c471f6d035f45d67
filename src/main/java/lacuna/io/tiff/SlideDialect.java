package lacuna.io.tiff;

import ij.util.Tools;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lacuna.image.LengthUnits;
import lacuna.io.StackExtent;

/** Aperio's and PerkinElmer's whole slides, whose thumbnails, labels and levels have no mark. */
final class SlideDialect implements TiffDialect {
  private static final Pattern MICRONS = Pattern.compile("\\|\\s*MPP\\s*=\\s*([0-9.]+)");

  @Override
  public List<TiffSeries> series(TiffFile file) throws IOException {
    String description = file.first().text(TiffTag.DESCRIPTION);
    boolean aperio = description.startsWith("Aperio ");
    if (!aperio && !file.first().text(TiffTag.SOFTWARE).startsWith("PerkinElmer-QPI")) {
      return Collections.emptyList();
    }
    TiffPage first = new TiffPage(file.first());
    List<TiffDirectory> pages = new ArrayList<>();
    for (TiffDirectory directory : file.directories()) {
      boolean main =
          aperio
              ? directory.has(TiffTag.TILE_WIDTH)
              : directory.text(TiffTag.DESCRIPTION).contains(">FullResolution<");
      if (directory.index == 0 || (main && directory.integer(TiffTag.WIDTH, 0) == first.width)) {
        pages.add(directory);
      }
    }
    Matcher microns = MICRONS.matcher(description);
    double size = microns.find() ? Tools.parseDouble(microns.group(1)) : Double.NaN;
    return Collections.singletonList(
        TiffSeries.of(pages, new StackExtent(aperio ? "Z" : "C", pages.size()))
            .measured(
                metadata -> LengthUnits.setVoxel(metadata, LengthUnits.MICROMETRE, size, size, 0)));
  }
}
