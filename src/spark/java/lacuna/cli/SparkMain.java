package lacuna.cli;

import lacuna.cluster.SparkEngine;

/** The command line for spark-submit. Only the blocks of an OME-Zarr go to the executors. */
public final class SparkMain {
  private SparkMain() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    int status;
    try (SparkEngine engine = new SparkEngine()) {
      status = Main.run(args, new Terminal(System.out, System.err, false), threads -> engine);
    }
    // YARN takes any call of exit for a failure.
    if (status != Main.DONE) {
      System.exit(status);
    }
  }
}
