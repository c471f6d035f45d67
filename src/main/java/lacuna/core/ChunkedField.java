package lacuna.core;

/**
 * An array that is divided into chunks of a fixed length, so that a {@link WorkerPool} can process
 * its chunks in parallel.
 */
public interface ChunkedField {
  /** Cells in a chunk: a kernel's buffers together stay within the first-level cache. */
  int CHUNK = 1024;

  int chunks();
}
