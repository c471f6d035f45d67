package lacuna.blockwise.detect;

import java.util.Map;
import java.util.TreeMap;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.TilePass;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;

/** Finds the mean of each plane or, given those, the mean distance from it. */
final class PlaneContrastPass implements TilePass<PlaneContrastPass.PlaneSums> {
  private static final long serialVersionUID = 1L;

  private final ZarrArray image;
  private final BlockTiling tiling;
  private final long fingerprint;
  private final double[] means;

  PlaneContrastPass(ZarrArray image, BlockTiling tiling, long fingerprint, double... means) {
    this.image = image;
    this.tiling = tiling;
    this.fingerprint = fingerprint;
    this.means = means.clone();
  }

  @Override
  public BlockTiling tiling() {
    return tiling;
  }

  @Override
  public PlaneSums start() {
    return new PlaneSums();
  }

  @Override
  public long fingerprint(XycztBox tile) {
    return fingerprint;
  }

  @Override
  public void visit(XycztBox tile, int threads, PlaneSums sums) {
    for (XycztBox box : tiling.blocks(tile)) {
      BoxSamples pixels = image.readOnce(box);
      for (int k = 0; k < box.planes(); k++) {
        measure(pixels, k, image.bounds().plane(box, k), sums);
      }
    }
  }

  private void measure(BoxSamples pixels, int k, int plane, PlaneSums sums) {
    double sum = 0;
    double highest = sums.highest;
    int count = 0;
    for (int i = pixels.row(k, 0), end = pixels.row(k + 1, 0); i < end; i++) {
      double value = pixels.get(i);
      if (Double.isFinite(value)) {
        sum += means.length == 0 ? value : Math.abs(value - means[plane]);
        highest = value > highest ? value : highest;
        count++;
      }
    }
    sums.highest = highest;
    sums.add(plane, new double[] {sum, count});
  }

  /** The sum and the count of each plane's finite pixels, and the highest of them all. */
  static final class PlaneSums implements TilePass.Result<PlaneSums> {
    double highest = Double.NEGATIVE_INFINITY;
    private Map<Integer, double[]> planes = new TreeMap<>();

    private void add(int plane, double[] part) {
      planes.merge(plane, part, (a, b) -> new double[] {a[0] + b[0], a[1] + b[1]});
    }

    @Override
    public void add(PlaneSums later) {
      highest = Math.max(highest, later.highest);
      later.planes.forEach(this::add);
    }

    double[] means() {
      return planes.values().stream().mapToDouble(sum -> sum[0] / sum[1]).toArray();
    }
  }
}
