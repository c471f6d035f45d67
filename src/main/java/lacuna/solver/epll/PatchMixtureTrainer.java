package lacuna.solver.epll;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import lacuna.core.ArrayShape;
import lacuna.core.Cholesky;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import lacuna.solver.adaptive.BlockWindow;
import lacuna.solver.adaptive.MissingPixels;
import org.jspecify.annotations.Nullable;

/** Learns a {@link PatchMixtureModel} from the patches of some samples of an image. */
public final class PatchMixtureTrainer {
  private static final int BATCH = 256;
  private static final int MOST_PATCHES = 80_000;
  private static final int MOST_CLUSTERS = 32;

  /** A kind needs this many patches for each element of a patch. */
  private static final int PATCHES_PER_ELEMENT = 15;

  private static final int LONGEST_SIDE = 7;

  /** A patch grows beyond two pixels a side only while it has at most this many elements. */
  private static final int MOST_ELEMENTS = 112;

  private PatchMixtureTrainer() {}

  /** Returns the mixture, or null if the samples hold too few patches to learn from. */
  public static @Nullable PatchMixtureModel of(
      List<? extends TrainingImage> samples, WorkerPool pool) {
    if (samples.isEmpty()) {
      return null;
    }
    RunContext run = RunContext.quiet(pool);
    MissingPixels first = samples.get(0).gaps();
    ArrayShape shape = shape(first.slots.size(), first.channels());
    int length = shape.count * first.channels();
    List<BlockWindow> windows = new ArrayList<>();
    long whole = 0;
    long pixels = 0;
    for (TrainingImage sample : samples) {
      BlockWindow window = load(sample.gaps(), sample.pilot(run));
      whole += TrainingPatches.anchors(window, shape, true).length;
      pixels += window.box.count;
      windows.add(window);
    }
    boolean enough = whole >= pixels / 10;
    for (int i = 0; !enough && i < samples.size(); i++) {
      windows.set(i, load(samples.get(i).gaps(), samples.get(i).krigedEverywhere(run)));
    }
    TrainingPatches patches = new TrainingPatches(windows, shape, enough, MOST_PATCHES, pool);
    int clusterCount =
        Math.min(MOST_CLUSTERS, patches.vectors.length / (PATCHES_PER_ELEMENT * length));
    if (clusterCount == 0 || length > 400 || shape.count == 1) {
      return null;
    }
    int[] labels = PatchKMeans.of(patches, clusterCount, pool);
    PatchMixtureModel.Component[] components = new PatchMixtureModel.Component[clusterCount];
    pool.each(clusterCount, (kind, worker) -> components[kind] = fit(patches, labels, kind));
    PatchMixtureModel.Component[] kept =
        Arrays.stream(components)
            .filter(Objects::nonNull)
            .toArray(PatchMixtureModel.Component[]::new);
    return kept.length == 0
        ? null
        : new PatchMixtureModel(
            shape.size, patches.channels, patches.range.offset(), patches.range.span(), kept);
  }

  /**
   * Grows a patch along each axis in turn, as far as its covariance stays cheap to learn and use.
   */
  private static ArrayShape shape(int[] size, int channels) {
    int[] shape = ArrayShape.vector(size.length, axis -> 1);
    for (int side = 2; side <= LONGEST_SIDE; side++) {
      for (int axis = 0; axis < size.length; axis++) {
        int grown = new ArrayShape(shape).count / shape[axis] * side * channels;
        boolean room = side == 2 || grown <= MOST_ELEMENTS;
        boolean fits = side <= Math.max(size[axis] / 2, Math.min(3, size[axis]));
        if (room && fits && shape[axis] == side - 1) {
          shape[axis] = side;
        }
      }
    }
    return new ArrayShape(shape);
  }

  private static BlockWindow load(MissingPixels gaps, double[][] estimate) {
    BlockWindow window = new BlockWindow(gaps, new ArrayShape(gaps.slots.size()));
    window.load(new int[gaps.slots.dimensions()], estimate);
    return window;
  }

  private static PatchMixtureModel.@Nullable Component fit(
      TrainingPatches patches, int[] labels, int kind) {
    List<float[]> members = new ArrayList<>();
    for (int i = 0; i < labels.length; i++) {
      if (labels[i] == kind) {
        members.add(patches.vectors[i]);
      }
    }
    int n = patches.vectors[0].length;
    if (members.size() < 3 * n) {
      return null;
    }
    double[] mean = new double[n];
    for (float[] member : members) {
      for (int i = 0; i < n; i++) {
        mean[i] += member[i];
      }
    }
    Arrays.setAll(mean, i -> mean[i] / members.size());
    double[][] matrix = covariance(members, mean);
    regularise(matrix, n, patches);
    for (int i = 0; i < n; i++) {
      matrix[n + i][i] = 1;
    }
    return Cholesky.factor(matrix, n, 2 * n)
        ? new PatchMixtureModel.Component((double) members.size() / labels.length, mean, matrix)
        : null;
  }

  /** Returns the lower triangle of the covariance, with room for as many rows again. */
  private static double[][] covariance(List<float[]> members, double[] mean) {
    int n = mean.length;
    double[][] sum = new double[2 * n + 4][n];
    double[][] batch = new double[n + 4][BATCH];
    double[][] part = new double[n + 4][n + 4];
    for (int from = 0; from < members.size(); from += BATCH) {
      int count = Math.min(BATCH, members.size() - from);
      for (int k = 0; k < count; k++) {
        float[] member = members.get(from + k);
        for (int i = 0; i < n; i++) {
          batch[i][k] = member[i] - mean[i];
        }
      }
      Cholesky.gram(batch, count, n, n, part);
      for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
          sum[i][j] += part[i][j] / members.size();
        }
      }
    }
    return sum;
  }

  /**
   * Adds white noise in proportion to the mean squared second difference along rows. It makes up
   * for the noise that estimated pixels lack.
   */
  private static void regularise(double[][] covariance, int n, TrainingPatches patches) {
    int width = patches.shape.size[patches.shape.size[0] > 1 ? 0 : 1];
    double rough = 0;
    int count = 0;
    for (int i = 0; i < n; i++) {
      if (i % width >= 2) {
        rough += covariance[i][i] + 4 * covariance[i - 1][i - 1] + covariance[i - 2][i - 2];
        rough -= 4 * (covariance[i][i - 1] + covariance[i - 1][i - 2]) - 2 * covariance[i][i - 2];
        count++;
      }
    }
    double noise = (0.002 + 0.1 * patches.estimated) * rough / Math.max(1, count) + 1e-9;
    for (int i = 0; i < n; i++) {
      covariance[i][i] += noise;
    }
  }
}
