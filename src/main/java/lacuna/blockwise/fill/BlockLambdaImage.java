package lacuna.blockwise.fill;

import java.io.Serializable;
import java.util.Arrays;
import lacuna.blockwise.BroadcastArrays;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.jspecify.annotations.Nullable;

/** A λ for each pixel of a large image, read a box at a time from a Zarr array or one plane. */
public final class BlockLambdaImage implements Serializable {
  private static final long serialVersionUID = 1L;

  private final XycztBox bounds;
  private final @Nullable ZarrArray array;
  private final float[] plane;

  /** Takes an array of the image's size, or of size 1 along c, z or t. */
  public BlockLambdaImage(ZarrArray array, ZarrArray image) {
    this.array = array;
    bounds = array.bounds();
    BroadcastArrays.requireFit("lambda image", bounds, image.bounds());
    plane = new float[0];
  }

  /** Takes one plane for all of the image's. */
  public BlockLambdaImage(RandomAccessibleInterval<? extends RealType<?>> values, ZarrArray image) {
    array = null;
    bounds = XycztBox.ofSize(values.dimension(0), values.dimension(1), 1, 1, 1);
    BroadcastArrays.requireFit("lambda image", bounds, image.bounds());
    plane = new float[(int) bounds.volume()];
    int i = 0;
    for (RealType<?> value : Views.flatIterable(values)) {
      plane[i++] = value.getRealFloat();
    }
  }

  RandomAccessibleInterval<? extends RealType<?>> in(XycztBox box) {
    XycztBox part = BroadcastArrays.project(box, bounds);
    if (array != null) {
      return array.read(part).img();
    }
    long[] start = {part.start(XycztBox.X), part.start(XycztBox.Y), 0, 0, 0};
    return Views.offsetInterval(ArrayImgs.floats(plane, bounds.size()), start, part.size());
  }

  long fingerprint(XycztBox box) {
    return array == null ? 0 : array.stamp(BroadcastArrays.project(box, bounds));
  }

  /** Returns text that differs for different images. */
  @Override
  public String toString() {
    return array + " " + Arrays.hashCode(plane);
  }
}
