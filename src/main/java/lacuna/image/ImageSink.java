package lacuna.image;

import java.io.IOException;

/**
 * Stores one {@link LazyImage}, by pulling bounded regions from it.
 *
 * <p>The work comes in stages, each of which must end before the next starts. The parts of a stage
 * are independent: they may run in any order, at once, more than once, and in other processes that
 * have made a sink from the same arguments. Making a sink writes nothing.
 */
public interface ImageSink {
  int stages();

  int parts(int stage);

  void writePart(int stage, int part) throws IOException;

  /** Writes every part, on the calling thread. */
  default void writeAll() throws IOException {
    for (int stage = 0; stage < stages(); stage++) {
      for (int part = 0; part < parts(stage); part++) {
        writePart(stage, part);
      }
    }
  }
}
