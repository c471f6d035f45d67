package lacuna.blockwise;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.serializer.JavaSerializer;
import org.jspecify.annotations.Nullable;

/** Runs tasks on Spark's executors, which must all mount the input and the output at one path. */
public final class SparkTaskRunner implements TaskRunner, AutoCloseable {
  private @Nullable JavaSparkContext context;

  @Override
  public void run(Tasks tasks, Monitor monitor) {
    try {
      JavaSparkContext spark = context();
      int threads = spark.getConf().getInt("spark.task.cpus", 1);
      Broadcast<Tasks> shared = spark.broadcast(tasks);
      List<Integer> all = IntStream.range(0, tasks.count()).boxed().collect(Collectors.toList());
      spark.parallelize(all, all.size()).foreach(index -> shared.value().run(index, threads));
      shared.destroy();
    } catch (Exception e) { // Scala throws SparkException without declaring it.
      throw unwrap(e);
    }
  }

  private JavaSparkContext context() {
    if (context == null) {
      // Arrays rebuild their codecs in readResolve, which Kryo does not call.
      SparkConf conf = new SparkConf().set("spark.serializer", JavaSerializer.class.getName());
      context = new JavaSparkContext(conf.setIfMissing("spark.app.name", "Lacuna"));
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
