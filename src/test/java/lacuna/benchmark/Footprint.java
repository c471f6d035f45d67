package lacuna.benchmark;

import java.lang.management.ManagementFactory;
import java.util.Locale;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Monitor;

/** Measures the live heap of a run, by a full collection each time that it reports progress. */
final class Footprint implements Monitor {
  private final long before = live();
  private long peak;

  static void print() {
    Workload workload = Workload.named("hole");
    for (String method : new String[] {"tv", "harmonic", "biharmonic"}) {
      print(method, "hole", workload);
    }
    print("tv", "loss", Workload.loss());
    print("harmonic", "loss", Workload.loss());
  }

  private static void print(String method, String name, Workload workload) {
    Footprint footprint = new Footprint();
    workload.fill(method, InpaintOptions.defaults().withMonitor(footprint));
    double bytes = (footprint.peak - footprint.before) / (double) workload.mask().grow(1).count();
    System.out.printf(Locale.ROOT, "Footprint %s %s: %.1f bytes a sample%n", name, method, bytes);
  }

  @Override
  public void progress(double fraction) {
    peak = Math.max(peak, live());
  }

  private static long live() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
