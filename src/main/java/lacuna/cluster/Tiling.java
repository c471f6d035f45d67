package lacuna.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import lacuna.cluster.zarr.Box;
import lacuna.cluster.zarr.Grid;
import lacuna.cluster.zarr.ZarrArray;

/**
 * Cuts an array into tiles of whole files, so that each file has one writer, and tiles into blocks
 * of whole chunks, which fit in memory. They differ only where shards are larger than blocks.
 */
final class Tiling implements Serializable {
  private static final long serialVersionUID = 1L;

  final Grid tiles;

  private final Box bounds;
  private final long[] block;

  /**
   * Doubles a chunk up to so many samples, keeping it as compact as it can along some axes.
   *
   * @param allChannels whether a block must hold every channel
   */
  Tiling(ZarrArray array, long samples, boolean allChannels, int... axes) {
    bounds = array.bounds();
    long[] size = array.chunks().cell(0).size();
    size[Box.C] = allChannels ? bounds.size(Box.C) : size[Box.C];
    for (int[] along : new int[][] {axes, {Box.C, Box.Z, Box.T}}) {
      for (int axis = shortest(size, bounds, along);
          axis >= 0;
          axis = shortest(size, bounds, along)) {
        long before = size[axis];
        size[axis] = Math.min(2 * before, bounds.size(axis));
        if (Box.ofSize(size).volume() > samples) {
          size[axis] = before;
          break;
        }
      }
    }
    block = size;
    tiles = new Grid(bounds, array.files().cover(Box.ofSize(size)).size());
  }

  /** Makes each cell of a size a tile and a block. */
  Tiling(Box bounds, long[] size) {
    this.bounds = bounds;
    block = size.clone();
    tiles = new Grid(bounds, size);
  }

  /** Returns the axis along which a size is least and can still grow, or -1. */
  private static int shortest(long[] size, Box bounds, int[] axes) {
    return Arrays.stream(axes)
        .filter(axis -> size[axis] < bounds.size(axis))
        .reduce((a, b) -> size[b] < size[a] ? b : a)
        .orElse(-1);
  }

  /** Returns blocks over the whole array, for reading. */
  Grid blocks() {
    return new Grid(bounds, block);
  }

  List<Box> blocks(Box tile) {
    return new Grid(tile, block).cells(tile);
  }
}
