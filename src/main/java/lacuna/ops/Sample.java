package lacuna.ops;

import java.util.function.Supplier;
import lacuna.core.HeapGuard;
import lacuna.simulate.SyntheticMicrograph;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;

/**
 * A synthetic fluorescence micrograph of cultured cells, with scratches and dust over about 5% of
 * it. The same size and seed give the same sample.
 *
 * <pre>{@code
 * Sample<UnsignedShortType> sample = Sample.grey(512, 512, 0);
 * RandomAccessibleInterval<UnsignedShortType> restored =
 *     Inpaint.auto(sample.damaged(), sample.mask().asImage());
 * }</pre>
 *
 * <p>Cells are about 150 pixels across at any size of image. Each call returns a new image, which
 * the caller may change.
 *
 * @param <T> the pixel type
 */
public final class Sample<T extends RealType<T>> {
  private static final long MOST_PIXELS = 1L << 29;

  private final Supplier<Img<T>> truth;
  private final Mask scratches;
  private final Mask dust;

  private Sample(Supplier<Img<T>> truth, int width, int height, long seed) {
    this.truth = truth;
    scratches =
        Damage.of(Damage.Kind.SCRATCHES).withShare(0.038).withSeed(seed).mask(width, height);
    dust = Damage.of(Damage.Kind.DUST).withShare(0.012).withSeed(~seed).mask(width, height);
  }

  /** Returns a 16-bit sample, as from a 12-bit camera, with the axes x and y. */
  public static Sample<UnsignedShortType> grey(int width, int height, long seed) {
    short[] pixels = RefusalTranslator.call(() -> micrograph(width, height, seed).grey());
    return new Sample<>(
        () -> ArrayImgs.unsignedShorts(pixels.clone(), width, height), width, height, seed);
  }

  /** Returns an 8-bit colour sample with the axes x, y and channel (red, green, blue): "XYC". */
  public static Sample<UnsignedByteType> rgb(int width, int height, long seed) {
    byte[] pixels = RefusalTranslator.call(() -> micrograph(width, height, seed).rgb());
    return new Sample<>(
        () -> ArrayImgs.unsignedBytes(pixels.clone(), width, height, 3), width, height, seed);
  }

  private static SyntheticMicrograph micrograph(int width, int height, long seed) {
    if (width < 1 || height < 1 || (long) width * height > MOST_PIXELS) {
      throw new BadInputException(
          "A sample cannot be " + width + "x" + height + ". Give it from 1 to 2^29 pixels.");
    }
    HeapGuard.require(8.0 * width * height);
    return new SyntheticMicrograph(width, height, seed);
  }

  /** Returns the image without damage. */
  public Img<T> truth() {
    return truth.get();
  }

  /** Returns the image with bright scratches and dark dust. Other pixels equal the truth's. */
  public Img<T> damaged() {
    Img<T> image = truth();
    Damage.of(Damage.Kind.DUST).inflict(image, dust);
    Damage.of(Damage.Kind.SCRATCHES).inflict(image, scratches);
    return image;
  }

  /** Returns the damaged pixels, as one plane. */
  public Mask mask() {
    return scratches.union(dust);
  }
}
