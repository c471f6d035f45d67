package lacuna.cluster;

import java.io.IOException;
import java.io.Serializable;
import lacuna.cluster.zarr.Box;

/**
 * One sweep over the tiles of an array.
 *
 * @param <R> what it finds, as plain fields that the journal stores as JSON
 */
interface Pass<R extends Pass.Result<R>> extends Serializable {
  /** The findings of some tiles. */
  interface Result<R> {
    /** Takes in the findings of later tiles. */
    void add(R later);
  }

  Tiling tiling();

  /** Returns the findings of no tiles. */
  R start();

  /** Returns a number that changes with the files that a tile depends on. */
  long stamp(Box tile);

  void visit(Box tile, int threads, R result) throws IOException;
}
