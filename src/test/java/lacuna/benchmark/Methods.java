package lacuna.benchmark;

import java.util.Arrays;
import lacuna.ops.Damage;
import lacuna.ops.InpaintOptions;
import lacuna.solver.tv.PlainBregman;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Every method on 512×512 pixels with 5% scratches, beside the plain scalar transcription of TV.
 */
@State(Scope.Benchmark)
@Warmup(iterations = 4)
public class Methods {
  private static final int SIDE = 512;

  @Param({
    "plain",
    "tv",
    "harmonic",
    "biharmonic",
    "active-set",
    "l1",
    "curvature",
    "chan-shen",
    "double-cross",
    "bscb",
    "adaptive",
    "auto"
  })
  public String method;

  private Workload workload;
  private final float[] pixels = new float[SIDE * SIDE];
  private final double[] lambda = new double[SIDE * SIDE];

  @Setup
  public void generate() {
    workload = Workload.of(Damage.Kind.SCRATCHES, SIDE, SIDE);
    int i = 0;
    float highest = 0;
    for (UnsignedShortType pixel : workload.image()) {
      highest = Math.max(highest, pixel.get());
    }
    for (UnsignedShortType pixel : workload.image()) {
      pixels[i++] = pixel.get() / highest;
    }
    Arrays.fill(lambda, 1e4);
    workload
        .mask()
        .forEachRun(
            (plane, y, x, length) -> Arrays.fill(lambda, y * SIDE + x, y * SIDE + x + length, 0));
  }

  /** The baseline has the paper's γ, λ and limit of iterations, and one thread. */
  @Benchmark
  public Object fill() {
    return method.equals("plain")
        ? new PlainBregman(pixels, lambda, SIDE, 5).iterate(250)
        : workload.fill(method, InpaintOptions.defaults());
  }
}
