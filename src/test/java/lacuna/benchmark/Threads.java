package lacuna.benchmark;

import lacuna.ops.InpaintOptions;
import lacuna.ops.Report;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One thread against two, on many small holes, a wide one, and one network of scratches. */
@State(Scope.Benchmark)
@Warmup(iterations = 4)
public class Threads {
  @Param({"dust", "hole", "network"})
  public String damage;

  @Param({"tv", "biharmonic"})
  public String method;

  @Param({"1", "2"})
  public int threads;

  private Workload workload;

  @Setup
  public void generate() {
    workload = Workload.named(damage);
  }

  @Benchmark
  public Report fill() {
    return workload.fill(method, InpaintOptions.defaults().withThreads(threads));
  }
}
