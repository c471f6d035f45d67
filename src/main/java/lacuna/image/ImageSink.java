package lacuna.image;

import java.io.IOException;

/**
 * Writes one {@link LazyImage} to a file or a folder. It reads the image a piece at a time, so the
 * image need not fit in memory.
 *
 * <p>The work is divided into stages, each of which must end before the next starts, and each stage
 * is divided into parts. The parts of a stage are independent. They may run in any order, in
 * parallel, more than once, and in other processes that have created a sink from the same
 * arguments. Creating a sink writes nothing.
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
