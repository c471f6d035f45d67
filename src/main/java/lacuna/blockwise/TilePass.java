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
  /** The result of some tiles. */
  interface Result<R> {
    /** Takes in the result of later tiles. */
    void add(R later);
  }

  BlockTiling tiling();

  /** Returns the result of no tiles. */
  R start();

  /** Returns a number that changes with the files that a tile depends on. */
  long fingerprint(XycztBox tile);

  void visit(XycztBox tile, int threads, R result) throws IOException;
}
