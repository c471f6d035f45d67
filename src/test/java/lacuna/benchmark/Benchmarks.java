package lacuna.benchmark;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs the benchmarks whose names match a pattern, and prints each beside its baseline. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] arguments) throws RunnerException {
    String pattern = arguments[0];
    if (!pattern.equals("Footprint")) {
      time(pattern);
    }
    if (Pattern.compile(pattern).matcher(Footprint.class.getName()).find()) {
      Footprint.print();
    }
  }

  private static void time(String pattern) throws RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(pattern)
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.MILLISECONDS)
        .forks(1)
        .shouldFailOnError(true);
    options.warmupTime(TimeValue.seconds(1));
    options.measurementIterations(4).measurementTime(TimeValue.seconds(1));
    Map<String, Double> times = new HashMap<>();
    for (RunResult result : new Runner(options.build()).run()) {
      BenchmarkParams parameters = result.getParams();
      StringBuilder name =
          new StringBuilder(parameters.getBenchmark().replaceAll(".*\\.(?=[A-Z])", ""));
      parameters.getParamsKeys().forEach(key -> name.append(' ').append(parameters.getParam(key)));
      double time = result.getPrimaryResult().getScore();
      times.put(name.toString(), time);
      String baseline = baseline(name.toString());
      System.out.printf(Locale.ROOT, "%-36s %9.2f ms", name, time);
      if (!baseline.contentEquals(name) && times.containsKey(baseline)) {
        System.out.printf(
            Locale.ROOT, " %7.2f x as fast as %s", times.get(baseline) / time, baseline);
      }
      System.out.println();
    }
  }

  private static String baseline(String name) {
    return name.replaceAll("(Methods.fill) .*", "$1 plain")
        .replaceAll(" 2$", " 1")
        .replace("4096", "512")
        .replace(" thin", " general")
        .replace("vectorised", "scalar");
  }
}
