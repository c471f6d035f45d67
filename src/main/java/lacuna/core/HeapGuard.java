package lacuna.core;

/**
 * Checks that there is enough free memory before a large allocation. If there is not, the user gets
 * a message that says how much is needed and what to do, in place of an {@link OutOfMemoryError}.
 */
public final class HeapGuard {
  /** The advice that ends each message. */
  public static final String REMEDY =
      " Give Java more memory (Edit > Options > Memory & Threads, or java -Xmx), close other images,"
          + " or open the image as a virtual stack.";

  private HeapGuard() {}

  /** Returns the bytes that can still be allocated, not counting what a collection would free. */
  public static long available() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }

  /** Throws an {@link InsufficientMemoryException} unless so many bytes can be allocated. */
  public static void require(double bytes) {
    if (bytes > available() && bytes < Runtime.getRuntime().maxMemory()) {
      System.gc();
    }
    long available = available();
    if (bytes > available) {
      throw new InsufficientMemoryException(
          "This job needs about "
              + (long) Math.ceil(bytes / (1 << 20))
              + " MB of memory but only "
              + (available >> 20)
              + " MB is free."
              + REMEDY);
    }
  }

  /** Returns the message for a job that ran out of memory all the same. */
  public static String exhausted() {
    long limit = Runtime.getRuntime().maxMemory() >> 20;
    return "This job does not fit in the " + limit + " MB of memory that Java has." + REMEDY;
  }
}
