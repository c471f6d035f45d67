package lacuna.io;

import java.io.Closeable;
import java.io.IOException;

/**
 * An output that is being written under a temporary name. {@link #commit} gives it its final name.
 * If it is closed without that, it never gets that name.
 */
public interface PendingOutput extends Closeable {
  /** Gives the output its name. */
  void commit() throws IOException;
}
