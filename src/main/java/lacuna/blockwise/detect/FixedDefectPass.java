package lacuna.blockwise.detect;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.BoxMasks;
import lacuna.blockwise.TilePass;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.ChunkGrid;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.DefectOptions;
import lacuna.ops.Defects;
import net.imglib2.FinalInterval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.position.FunctionRandomAccessible;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;

/** Finds the defects that are fixed on the sensor. Each tile is a column through all planes. */
final class FixedDefectPass implements TilePass<FixedDefectPass.DefectRuns> {
  private static final long serialVersionUID = 1L;
  private static final int SIDE = 256;

  private final ZarrArray image;
  private final BlockDefectSearch search;
  private final BlockTiling tiling;
  private final long fingerprint;

  FixedDefectPass(ZarrArray image, BlockDefectSearch search, long fingerprint) {
    this.image = image;
    this.search = search;
    this.fingerprint = fingerprint;
    XycztBox column =
        image.chunks().cover(image.bounds().with(XycztBox.X, 0, SIDE).with(XycztBox.Y, 0, SIDE));
    tiling = new BlockTiling(image.bounds(), column.size());
  }

  @Override
  public BlockTiling tiling() {
    return tiling;
  }

  @Override
  public DefectRuns start() {
    return new DefectRuns();
  }

  @Override
  public long fingerprint(XycztBox tile) {
    return fingerprint;
  }

  @Override
  public void visit(XycztBox tile, int threads, DefectRuns found) {
    // One thread, because it then goes through the planes in order.
    DefectOptions options = search.sensorFlaws().withFixed(true).withThreads(1);
    XycztBox window =
        tile.grow(options.margin(), options.margin(), 0, 0, 0).intersect(image.bounds());

    XycztBox top = tile.with(XycztBox.Z, 0, 1).with(XycztBox.T, 0, 1);
    BoxMasks.reframe(Defects.find(streamed(window), options), window, top)
        .forEachRun(
            (channel, y, x, length) ->
                found.runs.add(
                    new int[] {
                      channel,
                      (int) top.start(XycztBox.Y) + y,
                      (int) top.start(XycztBox.X) + x,
                      length
                    }));
  }

  /** Returns a view of a window that holds one layer of chunks at a time. */
  private RandomAccessibleInterval<? extends RealType<?>> streamed(XycztBox window) {
    RealType<?> type = image.type().zero();
    long[] chunk = image.chunks().cellSize();
    ChunkGrid layers =
        new ChunkGrid(
            window,
            window.size(XycztBox.X),
            window.size(XycztBox.Y),
            1,
            chunk[XycztBox.Z],
            chunk[XycztBox.T]);
    AtomicReference<BoxSamples> held = new AtomicReference<>();
    FunctionRandomAccessible<RealType<?>> pixels =
        new FunctionRandomAccessible<>(
            XycztBox.AXES,
            (at, value) -> {
              long c = at.getLongPosition(XycztBox.C);
              long z = at.getLongPosition(XycztBox.Z);
              long t = at.getLongPosition(XycztBox.T);
              BoxSamples layer = held.get();
              if (layer == null || layer.box().plane(c, z, t) < 0) {
                layer =
                    image.read(
                        layers.cover(
                            window
                                .with(XycztBox.C, c, c + 1)
                                .with(XycztBox.Z, z, z + 1)
                                .with(XycztBox.T, t, t + 1)));
                held.set(layer);
              }
              value.setReal(
                  layer.get(
                      layer.index(
                          window.start(XycztBox.X) + at.getLongPosition(XycztBox.X),
                          window.start(XycztBox.Y) + at.getLongPosition(XycztBox.Y),
                          c,
                          z,
                          t)));
            },
            type::createVariable);
    return Views.interval(pixels, new FinalInterval(window.size()));
  }

  /** Runs as channel, y, x and length. */
  static final class DefectRuns implements TilePass.Result<DefectRuns> {
    List<int[]> runs = new ArrayList<>();

    @Override
    public void add(DefectRuns later) {
      runs.addAll(later.runs);
    }
  }
}
