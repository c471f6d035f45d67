package lacuna.io.tiff;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import lacuna.io.StackExtent;

/** ImageJ's hyperstacks, whose description gives the axes. */
final class ImageJDialect implements TiffDialect {
  @Override
  public List<TiffSeries> series(TiffFile file) throws IOException {
    ImageJDescription description = new ImageJDescription(file.first().text(TiffTag.DESCRIPTION));
    if (!description.isPresent()) {
      return Collections.emptyList();
    }
    List<TiffDirectory> pages = file.fullSizeDirectories();
    TiffPage first = new TiffPage(pages.get(0));
    int perPage = first.photometric == TiffPage.RGB && first.samples.bits == 8 ? 1 : first.perPixel;
    long images = (long) description.number("images", 0);
    long count = Math.max(images == (long) pages.size() * perPage ? 0 : images, pages.size());
    long channels = (long) description.number("channels", 1);
    long slices = (long) description.number("slices", 1);
    long frames = (long) description.number("frames", 1);
    if (channels * slices * frames == count * perPage && channels % perPage == 0) {
      channels /= perPage;
    }
    String order = description.text("order", "").equalsIgnoreCase("zct") ? "ZCT" : "CZT";
    StackExtent extent =
        channels * slices * frames == count
            ? StackExtent.ordered(order, channels, slices, frames)
            : StackExtent.stack(count);
    TiffSeries series = TiffSeries.of(pages, extent);
    series.intensities = true;
    return Collections.singletonList(series);
  }
}
