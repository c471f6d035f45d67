package lacuna.region;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** A second image that lies over the one being restored, such as a λ image or the truth. */
public final class AuxiliaryImage {
  final RowAccess rows;

  /** For each plane of the restored image, the plane here that applies to it. */
  final int[] planes;

  /** Matches an image to the restored one's dimensions. The name is for the error if it cannot. */
  public AuxiliaryImage(
      String name, RandomAccessibleInterval<? extends RealType<?>> image, long[] dimensions) {
    rows = RowAccess.of(image);
    planes = PlaneGeometry.match(name, rows.dimensions(), dimensions);
  }
}
