package lacuna.benchmark;

import lacuna.ops.InpaintOptions;
import lacuna.ops.Report;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A stroke of a 30-pixel brush, 90 pixels from end to end, on a small and on a large image. */
@State(Scope.Benchmark)
@Warmup(iterations = 15)
public class Brush {
  @Param({"tv", "auto"})
  public String method;

  @Param({"512", "4096"})
  public int side;

  private Workload workload;

  @Setup
  public void generate() {
    workload = Workload.stroke(side, 30, 60);
  }

  @Benchmark
  public Report fill() {
    return workload.fill(method, InpaintOptions.defaults());
  }
}
