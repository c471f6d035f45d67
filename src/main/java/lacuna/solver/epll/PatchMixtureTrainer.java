package lacuna.solver.epll;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import lacuna.core.ArrayShape;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import lacuna.solver.adaptive.BlockWindow;
import lacuna.solver.adaptive.MissingPixels;
import org.jspecify.annotations.Nullable;

/** Learns a {@link PatchMixtureModel} from the patches of some samples of an image. */
public final class PatchMixtureTrainer {

  private static final int MOST_PATCHES = 56_000;
  private static final int MOST_CLUSTERS = 64;

  /** A kind needs this many patches for each element of a patch. */
  private static final int PATCHES_PER_ELEMENT = 17;

  private static final int LONGEST_SIDE = 7;

  /** A patch grows beyond two pixels a side only while it has at most this many elements. */
  private static final int MOST_ELEMENTS = 112;

  private PatchMixtureTrainer() {}

  /** Returns the mixture, or null if the samples hold too few patches to learn from. */
  public static @Nullable PatchMixtureModel of(
      List<? extends PatchTrainingSource> samples, WorkerPool pool) {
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
    for (PatchTrainingSource sample : samples) {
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
    List<PatchCluster> clusters = cluster(patches, clusterCount, pool);
    CosineBasis basis =
        new CosineBasis(shape, patches.channels, PatchCluster.pooledMoments(clusters));
    GaussianComponent[] components = new GaussianComponent[clusters.size()];
    pool.each(
        components.length,
        (k, worker) -> components[k] = GaussianComponent.of(clusters.get(k), basis));
    GaussianComponent[] kept =
        Arrays.stream(components).filter(Objects::nonNull).toArray(GaussianComponent[]::new);
    return kept.length == 0 ? null : new PatchMixtureModel(shape.size, basis, patches, kept);
  }

  /** Returns the clusters that have enough patches for a covariance. There is at least one. */
  private static List<PatchCluster> cluster(TrainingPatches patches, int count, WorkerPool pool) {
    List<List<float[]>> members = new ArrayList<>();
    for (int kind = 0; kind < count; kind++) {
      members.add(new ArrayList<>());
    }
    int[] labels = PatchKMeans.of(PatchFeatures.of(patches, pool), count, pool);
    for (int i = 0; i < labels.length; i++) {
      members.get(labels[i]).add(patches.vectors[i]);
    }
    members.removeIf(own -> own.size() < 3 * patches.vectors[0].length);
    PatchCluster[] clusters = new PatchCluster[members.size()];
    pool.each(
        clusters.length, (k, worker) -> clusters[k] = new PatchCluster(members.get(k), patches));
    return Arrays.asList(clusters);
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
}
