package lacuna.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Paths;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.job.task.TaskRunner;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Runs tasks on Spark's executors, which must all mount the input and the output at one path. */
final class SparkTaskRunner implements TaskRunner, AutoCloseable {
  private final String[] commandLine;
  private @Nullable JavaSparkContext context;

  SparkTaskRunner(String[] commandLine) {
    this.commandLine = commandLine.clone();
  }

  @Override
  public void run(Tasks tasks, Monitor monitor) {
    try {
      JavaSparkContext spark = context();
      int threads = spark.getConf().getInt("spark.task.cpus", 1);
      String[] args = commandLine;
      String directory = Paths.get("").toAbsolutePath().toString();
      String name = tasks.name();
      List<Integer> all = IntStream.range(0, tasks.count()).boxed().collect(Collectors.toList());
      spark
          .parallelize(all, all.size())
          .foreach(
              index -> SparkFollower.find(args, directory, name).run(index, threads, Monitor.NONE));
    } catch (Exception e) { // Scala throws SparkException without declaring it.
      throw unwrap(e);
    }
  }

  private JavaSparkContext context() {
    if (context == null) {
      context = new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "Lacuna"));
    }
    return context;
  }

  /** Returns what a task threw, if that is meant for the user. */
  private static RuntimeException unwrap(Exception failure) {
    for (Throwable e = failure; e != null; e = e.getCause()) {
      if (e instanceof BadInputException || e instanceof UncheckedIOException) {
        return (RuntimeException) e;
      }
    }
    return new UncheckedIOException(
        "The Spark job failed; running it again resumes it",
        new IOException(failure.getMessage(), failure));
  }

  @Override
  public void close() {
    if (context != null) {
      context.close();
    }
  }
}
