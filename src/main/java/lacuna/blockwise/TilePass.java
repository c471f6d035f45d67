package lacuna.blockwise;

import java.io.IOException;
import java.io.Serializable;
import lacuna.io.zarr.XycztBox;

/**
 * One sweep over the tiles of an array.
 *
 * @param <R> what it finds, as plain fields that the journal stores as JSON
 */
public interface TilePass<R extends TilePass.Result<R>> extends Serializable {
  /** The findings of some tiles. */
  interface Result<R> {
    /** Takes in the findings of later tiles. */
    void add(R later);
  }

  BlockTiling tiling();

  /** Returns the findings of no tiles. */
  R start();

  /** Returns a number that changes with the files that a tile depends on. */
  long stamp(XycztBox tile);

  void visit(XycztBox tile, int threads, R result) throws IOException;
}
