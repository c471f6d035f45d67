package lacuna.core;

import java.util.Arrays;

/**
 * One thread's scratch buffers, each a chunk long. Their contents last only for the task at hand.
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
