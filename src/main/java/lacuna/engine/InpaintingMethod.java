package lacuna.engine;

import java.util.List;
import lacuna.core.RunContext;
import lacuna.region.ErrorMap;
import lacuna.region.ImageVolume;

/** A way to fill an image's volumes. {@link MethodRegistry} lists them all. */
interface InpaintingMethod {
  /**
   * Fills the volumes where they lie, and enters what it did in the result.
   *
   * @param errors receives the expected error of each filled pixel, if the method has one
   */
  void fill(
      List<ImageVolume> volumes,
      FillRequest request,
      FillResult result,
      ErrorMap errors,
      RunContext run);

  /** Returns whether the method suits itself to the image, instead of following one stated rule. */
  default boolean adaptsToImage() {
    return false;
  }

  /** Returns whether a fill continues the slopes at its rim, and so can rise above it. */
  default boolean continuesSlopes() {
    return false;
  }

  boolean accepts(MethodCapability option);

  /** Returns whether known pixels change too. */
  default boolean denoises() {
    return false;
  }

  /**
   * Returns whether a fill has the mean of its surroundings where those hold only a few photons.
   */
  default boolean keepsCounts() {
    return true;
  }

  /** Returns whether the fill is copied from other parts of the image, with their noise. */
  default boolean copiesTexture() {
    return false;
  }

  /** Returns whether the method minimises a convex energy. */
  default boolean isConvex() {
    return false;
  }

  /** Returns whether the method is defined in the plane only. */
  default boolean isPlanar() {
    return false;
  }
}
