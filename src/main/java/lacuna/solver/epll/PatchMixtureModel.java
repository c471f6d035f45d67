package lacuna.solver.epll;

import java.io.Serializable;
import lacuna.core.ArrayShape;

/**
 * The statistics of an image's patches: a mixture of heavy-tailed (Student) Gaussians. A patch is a
 * vector of each channel's pixels in turn, less {@link #offset} and divided by {@link #span}.
 */
public final class PatchMixtureModel implements Serializable {
  /** Degrees of freedom of the tails. They let a component serve patches of other contrast. */
  static final float FREEDOM = 20;

  private static final long serialVersionUID = 2L;

  final int[] shape;
  final int length;
  final double offset;
  final double span;
  final CosineBasis basis;
  final GaussianComponent[] components;
  private final boolean saturated;

  PatchMixtureModel(
      int[] shape, CosineBasis basis, TrainingPatches patches, GaussianComponent... components) {
    this.shape = shape.clone();
    this.basis = basis;
    length = basis.length;
    offset = patches.range.offset();
    span = patches.range.span();
    saturated = patches.plentiful;
    this.components = components.clone();
  }

  /** Returns whether the image offered so many patches that a few more would teach nothing. */
  public boolean isSaturated() {
    return saturated;
  }

  /** Returns whether the patches have so many axes and channels. */
  public boolean suits(int axes, int channels) {
    return shape.length == axes && length == new ArrayShape(shape).count * channels;
  }
}
