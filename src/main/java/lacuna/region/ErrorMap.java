package lacuna.region;

import java.util.function.Function;
import lacuna.core.HeapGuard;
import lacuna.solver.MaskedVolume;
import net.imglib2.img.Img;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/** The expected error of each filled pixel of an image. Threads may work on different pixels. */
public final class ErrorMap {
  private final @Nullable Img<FloatType> image;
  private final Function<ImageVolume, MaskedVolume.Access> access;

  /**
   * Creates a map that is 0 everywhere.
   *
   * @param asImage whether to keep it as an image. Otherwise it holds only the masked pixels.
   */
  public ErrorMap(MaskedImage masked, boolean asImage) {
    if (asImage) {
      long[] dimensions = masked.layout.dimensions();
      HeapGuard.require((double) Float.BYTES * Intervals.numElements(dimensions));
      Img<FloatType> map = PlanarImgs.floats(dimensions);
      AuxiliaryImage auxiliary = new AuxiliaryImage("uncertainty map", map, dimensions);
      image = map;
      access = volume -> volume.access(auxiliary);
    } else {
      MaskValues values = new MaskValues(masked);
      image = null;
      access = volume -> volume.access(values);
    }
  }

  /** Returns one thread's access to the errors of a volume's masked pixels. */
  public MaskedVolume.Access of(ImageVolume volume) {
    return access.apply(volume);
  }

  /** Returns the map, if it is kept as an image. */
  public @Nullable Img<FloatType> image() {
    return image;
  }
}
