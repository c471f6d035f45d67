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

/** Three methods at the sizes that their papers timed, with 5% scratches. */
@State(Scope.Benchmark)
@Warmup(iterations = 4)
public class Papers {
  @Param({"curvature 648 432", "bscb 646 417", "active-set 300 300"})
  public String experiment;

  private String method;
  private Workload workload;

  @Setup
  public void generate() {
    String[] words = experiment.split(" ");
    method = words[0];
    workload =
        Workload.of(Damage.Kind.SCRATCHES, Integer.parseInt(words[1]), Integer.parseInt(words[2]));
  }

  @Benchmark
  public Report fill() {
    return workload.fill(method, InpaintOptions.defaults());
  }
}
