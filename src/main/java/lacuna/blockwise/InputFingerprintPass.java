package lacuna.blockwise;

import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;

/** Sums the stamps of an image and its marks, so that a job resumes only on the same input. */
final class InputFingerprintPass implements TilePass<InputFingerprintPass.Sum> {
  private static final long serialVersionUID = 1L;

  private final ZarrArray image;
  private final BlockMaskSource marks;
  private final BlockTiling tiling;

  InputFingerprintPass(ZarrArray image, BlockMaskSource marks, BlockTiling tiling) {
    this.image = image;
    this.marks = marks;
    this.tiling = tiling;
  }

  @Override
  public BlockTiling tiling() {
    return tiling;
  }

  @Override
  public Sum start() {
    return new Sum();
  }

  @Override
  public long stamp(XycztBox tile) {
    return HashMixer.mix(
        HashMixer.mix(image.stamp(tile) + tiling.tiles.number(tile)) + marks.stamp(tile));
  }

  @Override
  public void visit(XycztBox tile, int threads, Sum sum) {
    sum.value += stamp(tile);
  }

  static final class Sum implements TilePass.Result<Sum> {
    long value;

    @Override
    public void add(Sum later) {
      value += later.value;
    }
  }
}
