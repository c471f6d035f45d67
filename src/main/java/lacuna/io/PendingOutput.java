package lacuna.io;

import java.io.Closeable;
import java.io.IOException;

/**
 * An output that is being written under a temporary name. Closing it before its commit abandons it.
 */
public interface PendingOutput extends Closeable {
  /** Gives the output its name. */
  void commit() throws IOException;
}
