package lacuna.solver.tv;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import lacuna.solver.grid.VectorKernels;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A benchmark of the vectorised kernels of one split Bregman step, over a million cells. */
@State(Scope.Benchmark)
@Warmup(iterations = 4)
public class Shrinkage {
  private final float[][] buffers = new float[6][CHUNK];

  @Setup
  public void generate() {
    for (int i = 0; i < CHUNK; i++) {
      buffers[0][i] = (float) Math.sin(i);
      buffers[1][i] = (float) Math.cos(i);
    }
  }

  @Benchmark
  @Fork(jvmArgsAppend = "-XX:-UseSuperWord")
  public float[] scalar() {
    return vectorised();
  }

  @Benchmark
  public float[] vectorised() {
    float[] norm = buffers[2];
    float[] sum = buffers[3];
    float[] bregman = buffers[4];
    for (int chunk = 0; chunk < 1_000_000 / CHUNK; chunk++) {
      Arrays.fill(norm, 0);
      System.arraycopy(bregman, 0, sum, 0, CHUNK);
      BregmanKernels.addGradient(sum, 1, buffers[0], buffers[1], norm, CHUNK);
      BregmanKernels.projection(norm, 0.2f, 1, CHUNK);
      BregmanKernels.blend(bregman, 0, sum, norm, CHUNK);
      VectorKernels.addDifference(sum, 1, bregman, buffers[0], CHUNK);
      BregmanKernels.extrapolate(sum, buffers[5], 2, CHUNK);
    }
    return sum;
  }
}
