package lacuna.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import lacuna.cluster.zarr.Block;
import lacuna.cluster.zarr.Box;
import lacuna.cluster.zarr.Grid;
import lacuna.cluster.zarr.ZarrArray;
import lacuna.ops.DefectOptions;
import lacuna.ops.Defects;
import net.imglib2.FinalInterval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.position.FunctionRandomAccessible;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;

/** Finds the defects that are fixed on the sensor. Each tile is a column through all planes. */
final class Sensor implements Pass<Sensor.Found> {
  private static final long serialVersionUID = 1L;
  private static final int SIDE = 256;

  private final ZarrArray image;
  private final Search search;
  private final Tiling tiling;
  private final long stamp;

  Sensor(ZarrArray image, Search search, long stamp) {
    this.image = image;
    this.search = search;
    this.stamp = stamp;
    Box column = image.chunks().cover(image.bounds().with(Box.X, 0, SIDE).with(Box.Y, 0, SIDE));
    tiling = new Tiling(image.bounds(), column.size());
  }

  @Override
  public Tiling tiling() {
    return tiling;
  }

  @Override
  public Found start() {
    return new Found();
  }

  @Override
  public long stamp(Box tile) {
    return stamp;
  }

  @Override
  public void visit(Box tile, int threads, Found found) {
    // One thread, because it then goes through the planes in order.
    DefectOptions options = search.spotsAndLines().withFixed(true).withThreads(1);
    Box window = tile.grow(options.margin(), options.margin(), 0, 0, 0).intersect(image.bounds());

    Box top = tile.with(Box.Z, 0, 1).with(Box.T, 0, 1);
    Masks.crop(Defects.find(streamed(window), options), window, top)
        .forEachRun(
            (channel, y, x, length) ->
                found.runs.add(
                    new int[] {
                      channel, (int) top.start(Box.Y) + y, (int) top.start(Box.X) + x, length
                    }));
  }

  /** Returns a view of a window that holds one layer of chunks at a time. */
  private RandomAccessibleInterval<? extends RealType<?>> streamed(Box window) {
    RealType<?> type = image.type().zero();
    long[] chunk = image.chunks().cellSize();
    Grid layers =
        new Grid(window, window.size(Box.X), window.size(Box.Y), 1, chunk[Box.Z], chunk[Box.T]);
    AtomicReference<Block> held = new AtomicReference<>();
    FunctionRandomAccessible<RealType<?>> pixels =
        new FunctionRandomAccessible<>(
            Box.AXES,
            (at, value) -> {
              long c = at.getLongPosition(Box.C);
              long z = at.getLongPosition(Box.Z);
              long t = at.getLongPosition(Box.T);
              Block layer = held.get();
              if (layer == null || layer.box().plane(c, z, t) < 0) {
                layer =
                    image.read(
                        layers.cover(
                            window
                                .with(Box.C, c, c + 1)
                                .with(Box.Z, z, z + 1)
                                .with(Box.T, t, t + 1)));
                held.set(layer);
              }
              value.setReal(
                  layer.get(
                      layer.index(
                          window.start(Box.X) + at.getLongPosition(Box.X),
                          window.start(Box.Y) + at.getLongPosition(Box.Y),
                          c,
                          z,
                          t)));
            },
            type::createVariable);
    return Views.interval(pixels, new FinalInterval(window.size()));
  }

  /** Runs as channel, y, x and length. */
  static final class Found implements Pass.Result<Found> {
    List<int[]> runs = new ArrayList<>();

    @Override
    public void add(Found later) {
      runs.addAll(later.runs);
    }
  }
}
