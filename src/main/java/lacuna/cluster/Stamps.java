package lacuna.cluster;

import lacuna.cluster.zarr.Box;
import lacuna.cluster.zarr.ZarrArray;

/** Sums the stamps of an image and its marks, so that a job resumes only on the same input. */
final class Stamps implements Pass<Stamps.Sum> {
  private static final long serialVersionUID = 1L;

  private final ZarrArray image;
  private final Marks marks;
  private final Tiling tiling;

  Stamps(ZarrArray image, Marks marks, Tiling tiling) {
    this.image = image;
    this.marks = marks;
    this.tiling = tiling;
  }

  @Override
  public Tiling tiling() {
    return tiling;
  }

  @Override
  public Sum start() {
    return new Sum();
  }

  @Override
  public long stamp(Box tile) {
    return Hashes.mix(
        Hashes.mix(image.stamp(tile) + tiling.tiles.number(tile)) + marks.stamp(tile));
  }

  @Override
  public void visit(Box tile, int threads, Sum sum) {
    sum.value += stamp(tile);
  }

  static final class Sum implements Pass.Result<Sum> {
    long value;

    @Override
    public void add(Sum later) {
      value += later.value;
    }
  }
}
