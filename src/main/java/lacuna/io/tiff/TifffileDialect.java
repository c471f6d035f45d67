package lacuna.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lacuna.core.HeapGuard;
import lacuna.image.LazyImage;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;

/**
 * Python's tifffile, which describes each array by its shape and perhaps its axes. The pages'
 * samples, one after the other, are the array's in row-major order.
 */
final class TifffileDialect implements TiffDialect {
  private static final Pattern SHAPE = Pattern.compile("\"shape\": ?\\[([0-9, ]{1,400})]");
  private static final Pattern AXES = Pattern.compile("\"axes\": ?\"([A-Za-z]{1,32})\"");
  private static final String IMAGE_AXES = "XYCZT";

  @Override
  public List<TiffSeries> series(TiffFile file) throws IOException {
    if (shape(file.first()).length == 0) {
      return Collections.emptyList();
    }
    List<TiffDirectory> pages = file.fullSizeDirectories();
    List<TiffSeries> found = new ArrayList<>();
    boolean named = false;
    for (int at = 0, end; at < pages.size(); at = end) {
      TiffPage first = new TiffPage(pages.get(at));
      long[] shape = shape(first.directory);
      double count =
          Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b)
              / first.width
              / first.height
              / first.perPixel;
      if (count < 1 || count != Math.rint(count)) {
        // Another program has added pages.
        if (named) {
          found.addAll(PlainDialect.group(pages.subList(at, pages.size()), found.get(0)));
        }
        return named ? found : Collections.emptyList();
      }
      end = (int) Math.min(pages.size(), at + count);
      if (end > at + 1 && shape(pages.get(at + 1)).length > 0) {
        // Either the array has one directory, or a converter gave each page its description.
        boolean repeated =
            pages
                .get(at + 1)
                .text(TiffTag.DESCRIPTION)
                .equals(first.directory.text(TiffTag.DESCRIPTION));
        end =
            repeated && !first.directory.text(TiffTag.DESCRIPTION).contains("\"truncated\"")
                ? end
                : at + 1;
      }
      Matcher axes = AXES.matcher(first.directory.text(TiffTag.DESCRIPTION));
      String letters =
          axes.find() && axes.group(1).length() == shape.length
              ? axes.group(1).toUpperCase(Locale.ROOT)
              : "";
      named |= count > 1 && (!letters.isEmpty() || count > end - at);
      found.add(array(pages.subList(at, end), (long) count, shape, letters));
    }
    // Planes that were written one at a time are one stack.
    return found.size() == 1 || named ? found : Collections.emptyList();
  }

  private static long[] shape(TiffDirectory directory) throws IOException {
    String description = directory.text(TiffTag.DESCRIPTION);
    Matcher shape = SHAPE.matcher(description);
    return description.startsWith("{") && shape.find()
        ? Arrays.stream(shape.group(1).trim().split("[, ]+", -1))
            .mapToLong(Long::parseLong)
            .toArray()
        : new long[0];
  }

  private static TiffSeries array(
      List<TiffDirectory> pages, long count, long[] shape, String letters) throws IOException {
    TiffSeries series = TiffSeries.of(pages, StackExtent.stack(count));
    TiffPage first = series.first;
    if (letters.replaceAll("[^XY]", "").matches("XY|YX")) {
      StringBuilder order = new StringBuilder();
      LongStream.Builder kept = LongStream.builder();
      for (int i = shape.length - 1; i >= 0; i--) {
        char letter = letters.charAt(i);
        if (shape[i] > 1 || letter == 'X' || letter == 'Y') {
          boolean sample =
              letter == 'S'
                  || (letter == 'Q'
                      && order.length() == (first.isPlanar() ? 2 : 0)
                      && first.perPixel > 1);
          order.append(
              sample
                  ? 'C'
                  : IMAGE_AXES.indexOf(letter) >= 0 ? letter : letters.contains("Z") ? 'T' : 'Z');
          kept.add(shape[i]);
        }
      }
      long[] sizes = kept.build().toArray();
      String page = first.perPixel == 1 ? "XY" : first.isPlanar() ? "XYC" : "CXY";
      if (order.toString().startsWith(page)
          && sizes[order.indexOf("X")] == first.width
          && sizes[order.indexOf("Y")] == first.height
          && (first.perPixel == 1 || sizes[order.indexOf("C")] == first.perPixel)) {
        series =
            TiffSeries.of(
                pages,
                new StackExtent(
                    order.substring(page.length()),
                    Arrays.copyOfRange(sizes, page.length(), sizes.length)));
      } else {
        series.transposition = new Transposition(order.toString(), sizes);
      }
    }
    // A boolean array is written as if zero were white, but is meant by its values.
    series.intensities = first.samples.bits == 1 && first.photometric == TiffPage.WHITE_IS_ZERO;
    return series;
  }

  /** Makes planes of an array whose last axes are not those of a plane. */
  static final class Transposition {
    private final String order;
    private final long[] sizes;

    /** Takes the letters of XYCZT that the array's axes have, and their sizes, from the fastest. */
    Transposition(String order, long[] sizes) {
      this.order = order;
      this.sizes = sizes;
    }

    LazyImage apply(LazyImage pages, TiffPage layout) throws UnreadableFileException {
      int width = (int) sizes[order.indexOf('X')];
      int height = (int) sizes[order.indexOf('Y')];
      StackExtent.requirePlane(sizes[order.indexOf('X')], sizes[order.indexOf('Y')]);
      int[] others =
          IntStream.range(0, sizes.length).filter(i -> "XY".indexOf(order.charAt(i)) < 0).toArray();
      StackExtent extent =
          new StackExtent(
              order.replaceAll("[XY]", ""),
              Arrays.stream(others).mapToLong(i -> sizes[i]).toArray());
      HeapGuard.require(((double) width * height * pages.type.heapBytes() + 64) * extent.pages());
      long[] strides = new long[sizes.length];
      Arrays.setAll(strides, i -> i == 0 ? 1 : strides[i - 1] * sizes[i - 1]);
      long across = strides[order.indexOf('X')];
      long down = strides[order.indexOf('Y')];
      int area = pages.width() * pages.height();
      int mixed = layout.isPlanar() ? 1 : layout.perPixel;
      Object[] planes = new Object[extent.pages()];
      for (int n = 0; n < planes.length; n++) {
        long start = 0;
        long rest = extent.position(n);
        for (int axis : others) {
          start += rest % sizes[axis] * strides[axis];
          rest /= sizes[axis];
        }
        planes[n] = pages.type.allocate(width * height);
        for (int i = 0; i < width * height; i++) {
          long at = start + i % width * across + i / width * down;
          Object from = pages.sharedPlane((int) (at / mixed / area * mixed + at % mixed));
          System.arraycopy(from, (int) (at / mixed % area), planes[n], i, 1);
        }
      }
      return LazyImage.ofPlanes(pages.type, extent.size(width, height), pages.metadata, planes);
    }
  }
}
