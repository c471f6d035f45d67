package lacuna.blockwise;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import lacuna.io.zarr.ChunkGrid;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;

/**
 * Cuts an array into tiles of whole files, so that each file has one writer, and tiles into blocks
 * of whole chunks, which fit in memory. They differ only where shards are larger than blocks.
 */
public final class BlockTiling implements Serializable {
  private static final long serialVersionUID = 1L;

  public final ChunkGrid tiles;

  private final XycztBox bounds;
  private final long[] block;

  /**
   * Doubles a chunk up to so many samples, keeping it as compact as it can along some axes.
   *
   * @param allChannels whether a block must hold every channel
   */
  public BlockTiling(ZarrArray array, long samples, boolean allChannels, int... axes) {
    bounds = array.bounds();
    long[] size = array.chunks().cell(0).size();
    size[XycztBox.C] = allChannels ? bounds.size(XycztBox.C) : size[XycztBox.C];
    for (int[] along : new int[][] {axes, {XycztBox.C, XycztBox.Z, XycztBox.T}}) {
      for (int axis = shortest(size, bounds, along);
          axis >= 0;
          axis = shortest(size, bounds, along)) {
        long before = size[axis];
        size[axis] = Math.min(2 * before, bounds.size(axis));
        if (XycztBox.ofSize(size).volume() > samples) {
          size[axis] = before;
          break;
        }
      }
    }
    block = size;
    tiles = new ChunkGrid(bounds, array.files().cover(XycztBox.ofSize(size)).size());
  }

  /** Makes each cell of a size a tile and a block. */
  public BlockTiling(XycztBox bounds, long[] size) {
    this.bounds = bounds;
    block = size.clone();
    tiles = new ChunkGrid(bounds, size);
  }

  /** Returns the axis along which a size is least and can still grow, or -1. */
  private static int shortest(long[] size, XycztBox bounds, int[] axes) {
    return Arrays.stream(axes)
        .filter(axis -> size[axis] < bounds.size(axis))
        .reduce((a, b) -> size[b] < size[a] ? b : a)
        .orElse(-1);
  }

  /** Returns blocks over the whole array, for reading. */
  public ChunkGrid blocks() {
    return new ChunkGrid(bounds, block);
  }

  public List<XycztBox> blocks(XycztBox tile) {
    return new ChunkGrid(tile, block).cells(tile);
  }
}
