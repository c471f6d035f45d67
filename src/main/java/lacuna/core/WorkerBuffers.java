package lacuna.core;

import java.util.Arrays;

/**
 * The scratch arrays of one thread of a {@link WorkerPool}, each {@link ChunkedField#CHUNK} floats
 * long. The thread's next task reuses them, so a task must not rely on their contents after it has
 * ended.
 */
public final class WorkerBuffers {
  private static final float[] ZEROS = new float[ChunkedField.CHUNK];

  private float[][] buffers = new float[0][];

  WorkerBuffers() {}

  /** Returns the buffer with a given number, holding whatever its last user left. */
  public float[] buffer(int number) {
    if (number >= buffers.length) {
      grow(number + 1);
    }
    return buffers[number];
  }

  private void grow(int count) {
    int had = buffers.length;
    buffers = Arrays.copyOf(buffers, count);
    for (int k = had; k < count; k++) {
      buffers[k] = new float[ChunkedField.CHUNK];
    }
  }

  /** Returns the buffer with a given number, cleared. */
  public float[] zeros(int number) {
    float[] buffer = buffer(number);
    System.arraycopy(ZEROS, 0, buffer, 0, ChunkedField.CHUNK);
    return buffer;
  }
}
