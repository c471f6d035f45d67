package lacuna.io;

import java.io.Closeable;
import java.io.IOException;

/** A file or a Zarr store that is being written under a temporary name. */
public interface PendingOutput extends Closeable {
  /** Gives the output its name. */
  void commit() throws IOException;

  /** Removes what was written. An output that can be resumed is kept by {@link #close} alone. */
  default void discard() throws IOException {
    close();
  }
}
