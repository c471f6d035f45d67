package lacuna.blockwise;

import lacuna.core.CounterRandom;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;

/** Sums the fingerprints of an image and its mask, so that a job resumes only on the same input. */
final class InputFingerprintPass implements TilePass<InputFingerprintPass.Fingerprint> {
  private static final long serialVersionUID = 1L;

  private final ZarrArray image;
  private final BlockMaskSource maskSource;
  private final BlockTiling tiling;

  InputFingerprintPass(ZarrArray image, BlockMaskSource maskSource, BlockTiling tiling) {
    this.image = image;
    this.maskSource = maskSource;
    this.tiling = tiling;
  }

  @Override
  public BlockTiling tiling() {
    return tiling;
  }

  @Override
  public Fingerprint start() {
    return new Fingerprint();
  }

  @Override
  public long fingerprint(XycztBox tile) {
    return CounterRandom.hash(
        CounterRandom.hash(image.stamp(tile) + tiling.tiles.number(tile))
            + maskSource.fingerprint(tile));
  }

  @Override
  public void visit(XycztBox tile, int threads, Fingerprint sum) {
    sum.value += fingerprint(tile);
  }

  static final class Fingerprint implements TilePass.Result<Fingerprint> {
    long value;

    @Override
    public void add(Fingerprint later) {
      value += later.value;
    }
  }
}
