package lacuna.benchmark;

import lacuna.ops.Damage;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Report;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Shows what the solvers' second iterations, for thin holes, gain over the general ones. */
@State(Scope.Benchmark)
@Warmup(iterations = 4)
public class ThinHoles {
  @Param({"tv", "biharmonic"})
  public String method;

  @Param({"general", "thin"})
  public String path;

  private Workload workload;

  @Setup
  public void generate() {
    workload = Workload.of(Damage.Kind.SCRATCHES, 2048, 2048);
  }

  /** Only square pixels take the path for thin holes. This spacing is still 1 as a float. */
  @Benchmark
  public Report fill() {
    double height = path.equals("general") ? 1 + 1e-9 : 1;
    return workload.fill(method, InpaintOptions.defaults().withSpacing(1, height));
  }
}
