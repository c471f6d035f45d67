package lacuna.cli;

/** The command line for spark-submit. Only the blocks of a large image go to the executors. */
public final class SparkMain {
  private SparkMain() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    int status;
    try (SparkTaskRunner runner = new SparkTaskRunner(args)) {
      status = Main.run(args, new TerminalOutput(System.out, System.err, false), threads -> runner);
    }
    // YARN takes any call of exit for a failure.
    if (status != Main.DONE) {
      System.exit(status);
    }
  }
}
