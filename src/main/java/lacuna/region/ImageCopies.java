package lacuna.region;

import lacuna.core.HeapGuard;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.loops.LoopBuilder;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.Intervals;
import net.imglib2.util.Util;
import net.imglib2.view.Views;

/** Copies images into memory. */
public final class ImageCopies {
  private ImageCopies() {}

  /** Returns a writable copy with the same type and interval. */
  public static <T extends RealType<T>> RandomAccessibleInterval<T> of(
      RandomAccessibleInterval<T> image) {
    T type = image.getType();
    HeapGuard.require(Intervals.numElements(image) / 8.0 * type.getBitsPerPixel());
    Img<T> copy = Util.getSuitableImgFactory(image, type).create(image);
    LoopBuilder.setImages(image, copy).forEachPixel((from, to) -> to.set(from));
    return Views.isZeroMin(image) ? copy : Views.translate(copy, image.minAsLongArray());
  }
}
