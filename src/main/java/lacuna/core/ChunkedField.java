package lacuna.core;

/** An array that is swept in chunks of a fixed length, each of which can go to any thread. */
public interface ChunkedField {
  /** Cells in a chunk: a kernel's buffers together stay within the first-level cache. */
  int CHUNK = 1024;

  int chunks();
}
