package lacuna.core;

import java.util.ArrayList;
import java.util.List;

/**
 * One thread's scratch buffers, each a chunk long. Their contents last only for the task at hand.
 */
public final class WorkerBuffers {
  private static final float[] ZEROS = new float[ChunkedField.CHUNK];

  private final List<float[]> buffers = new ArrayList<>();

  WorkerBuffers() {}

  /** Returns the buffer with a given number, holding whatever its last user left. */
  public float[] buffer(int number) {
    while (buffers.size() <= number) {
      buffers.add(new float[ChunkedField.CHUNK]);
    }
    return buffers.get(number);
  }

  /** Returns the buffer with a given number, cleared. */
  public float[] zeros(int number) {
    float[] buffer = buffer(number);
    System.arraycopy(ZEROS, 0, buffer, 0, ChunkedField.CHUNK);
    return buffer;
  }
}
