package lacuna.imagej.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.VirtualStack;
import ij.process.ImageProcessor;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import lacuna.image.LazyImage;
import lacuna.image.SharedCache;
import org.jspecify.annotations.Nullable;

/** A virtual stack of a {@link LazyImage}. It keeps the planes that are set to other pixels. */
final class LazyImageStack extends VirtualStack {
  private final LazyImage image;
  private final SharedCache<Integer, Object> stored;
  private final List<Slice> slices = new ArrayList<>();

  /** The processor whose display range the planes take. */
  private @Nullable ImageProcessor shown;

  private static final class Slice {
    final int plane;
    @Nullable Object pixels;
    @Nullable String label;

    Slice(int plane) {
      this.plane = plane;
    }
  }

  LazyImageStack(LazyImage image) {
    super(image.width(), image.height());
    this.image = image;
    stored =
        new SharedCache<>(
            n -> ImageJPlanes.plane(image, n), n -> 4L * image.width() * image.height());
    IntStream.range(0, ImageJPlanes.count(image)).mapToObj(Slice::new).forEach(slices::add);
    setBitDepth(ImageJPlanes.bitDepth(image));
  }

  /**
   * Returns the image in its own type, unless a window has since changed its pixels or its axes.
   */
  synchronized @Nullable LazyImage untouched(ImagePlus window) {
    boolean same =
        slices.size() == ImageJPlanes.count(image)
            && window.getNSlices() == image.slices()
            && window.getNFrames() == image.frames()
            && slices.stream().allMatch(slice -> slice.pixels == null)
            && (slices.size() > 1
                || Objects.deepEquals(window.getProcessor().getPixels(), stored.get(0)));
    return same ? image : null;
  }

  @Override
  public synchronized int size() {
    return slices.size();
  }

  @Override
  public int getSize() {
    return size();
  }

  @Override
  public synchronized Object getPixels(int n) {
    Slice slice = slices.get(n - 1);
    return slice.pixels == null ? ImageJPlanes.copy(stored.get(slice.plane)) : slice.pixels;
  }

  /** ImageJ sets each plane that it scrolls away from, so only one that differs is kept. */
  @Override
  public synchronized void setPixels(@Nullable Object pixels, int n) {
    Slice slice = slices.get(n - 1);
    slice.pixels =
        pixels == null || Objects.deepEquals(pixels, stored.get(slice.plane)) ? null : pixels;
  }

  @Override
  public void setProcessor(ImageProcessor plane, int n) {
    setPixels(plane.getPixels(), n);
  }

  @Override
  public synchronized ImageProcessor getProcessor(int n) {
    ImageStack single = new ImageStack(getWidth(), getHeight(), getColorModel());
    single.addSlice(null, getPixels(n));
    single.update(shown);
    return single.getProcessor(1);
  }

  @Override
  public synchronized void update(@Nullable ImageProcessor plane) {
    super.update(plane);
    shown = plane == null ? shown : plane;
  }

  @Override
  public synchronized void deleteSlice(int n) {
    slices.remove(n - 1);
  }

  @Override
  public void deleteLastSlice() {
    deleteSlice(size());
  }

  @Override
  public synchronized @Nullable String getSliceLabel(int n) {
    return slices.get(n - 1).label;
  }

  @Override
  public synchronized void setSliceLabel(@Nullable String label, int n) {
    slices.get(n - 1).label = label;
  }
}
