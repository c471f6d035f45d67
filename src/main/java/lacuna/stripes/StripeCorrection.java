package lacuna.stripes;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.image.LazyImage;
import lacuna.image.SharedCache;
import org.jspecify.annotations.Nullable;

/**
 * The stripes of a whole image, estimated tile by tile. In a stack, the stripes that a channel's
 * planes share are estimated first, from a sample of them; so is a camera's repeating pattern. Then
 * each plane's own are estimated from what is left. A tile that shows no stripes gets no
 * correction.
 */
public final class StripeCorrection {
  /** The shared stripes are estimated from up to so many planes. */
  private static final int SHARING_PLANES = 8;

  /** Planes share stripes if their profiles correlate by more than this. */
  private static final double LEAST_LIKENESS = 0.3;

  /** A tile shows stripes if its lines' excess is above this, and above what chance gives. */
  private static final double LEAST_EXCESS = 0.2;

  /**
   * Three standard deviations of the excess without stripes, times the root of the lines' number.
   */
  private static final double CHANCE_EXCESS = 4;

  /** The heap that the estimator takes for each pixel of a tile, and more for each plane. */
  private static final long BYTES_PER_PIXEL = 72;

  private static final long BYTES_PER_PLANE = 8;

  final StripeSource source;
  final StripeModel model;
  final ShearedTiling tiling;
  private final IntFunction<TileStripes> shared;
  private final IntFunction<TileStripes> own;
  private final SharedCache<Integer, Optional<StripeField>> fields;
  private final BitSet changedPlanes = new BitSet();
  private final double[] changes;
  private final boolean sharing;

  /** Estimates the stripes of an image that a survey has found to be striped. */
  public StripeCorrection(StripeSource source, StripeModel model, TileTasks tasks) {
    this.source = source;
    this.model = model;
    tiling = new ShearedTiling(source, model.direction);
    int depth = source.planesPerChannel();
    int sampled = Math.min(SHARING_PLANES, depth);
    long bytes = tiling.pixels() * (BYTES_PER_PIXEL + BYTES_PER_PLANE * sampled);
    double middle = depth > 1 ? 0.5 * sampled / (0.5 * sampled + depth) : 0;
    int places = source.channels() * tiling.count();
    shared =
        depth > 1 || model.period > 0
            ? tasks.run("shared-stripes", places, bytes, 0, middle, this::estimateShared)
            : task -> new TileStripes(null, false, 0, 0);
    sharing = depth > 1 && IntStream.range(0, places).anyMatch(task -> shared.apply(task).changes);
    int count = Math.multiplyExact(source.image.planeCount(), tiling.count());
    own = tasks.run("stripes", count, bytes, middle, 1, this::estimateOwn);
    fields =
        new SharedCache<>(
            task -> field(task, own.apply(task).coefficients), task -> 2L * tiling.pixels());

    changes = new double[source.image.channels()];
    double[] pixels = new double[changes.length];
    for (int task = 0; task < count; task++) {
      TileStripes result = own.apply(task);
      changes[channel(task)] += result.squaredChange;
      pixels[channel(task)] += result.pixels;
      if (result.changes) {
        changedPlanes.set(task / tiling.count());
      }
    }
    Arrays.setAll(
        changes,
        c -> changes[c] > 0 ? Math.sqrt(changes[c] / pixels[c]) * model.scales[c].span : 0);
  }

  private int channel(int task) {
    return task / tiling.count() % source.image.channels();
  }

  private TileStripes estimateShared(int task, Runnable checkpoint) {
    List<ShearedTile> tiles =
        Arrays.stream(source.samplePlanes(channel(task), SHARING_PLANES))
            .mapToObj(
                plane -> tiling.read(plane, task % tiling.count(), model.scales[channel(task)]))
            .collect(toList());
    StripeCoefficients found =
        model.period > 0
            ? PeriodicStripes.estimate(tiles, tiling.basis, model.period, checkpoint)
            : LineProfile.likeness(binned(tiles)) > LEAST_LIKENESS
                ? estimate(tiles, checkpoint)
                : null;
    return new TileStripes(found, found != null, 0, 0);
  }

  private TileStripes estimateOwn(int task, Runnable checkpoint) {
    if (channel(task) >= source.channels()) {
      return new TileStripes(null, false, 0, 0);
    }
    int tile = task % tiling.count();
    ShearedTile measured = tiling.read(task / tiling.count(), tile, model.scales[channel(task)]);
    ShearedTile rest = field(task, null).map(measured::without).orElse(measured);
    StripeCoefficients found = estimate(singletonList(rest), checkpoint);
    float[][] corrected = (found == null ? rest : rest.without(found.field(tiling.basis))).values;
    float[] rowWeights = tiling.weightsAlong(tile);
    float[] columnWeights = tiling.weightsAcross(tile);
    float[] change = new float[measured.width()];
    double pixels = 0;
    double squares = 0;
    for (int y = 0; y < corrected.length; y++) {
      FloatRows.combine(change, 1, measured.values[y], -1, corrected[y]);
      FloatRows.multiply(change, change, change);
      FloatRows.multiply(change, change, measured.known[y]);
      pixels += rowWeights[y] * FloatRows.dot(measured.known[y], columnWeights);
      squares += rowWeights[y] * FloatRows.dot(change, columnWeights);
    }
    return new TileStripes(found, squares > 0, pixels, squares);
  }

  private @Nullable StripeCoefficients estimate(List<ShearedTile> tiles, Runnable checkpoint) {
    checkpoint.run();
    List<ShearedTile> binned = binned(tiles);
    double gate = Math.max(LEAST_EXCESS, CHANCE_EXCESS / Math.sqrt(binned.get(0).width()));
    return new LineProfile(binned, 0).excess() > gate
        ? StripeEstimator.estimate(tiles, tiling.basis, model.binning, checkpoint)
        : null;
  }

  private List<ShearedTile> binned(List<ShearedTile> tiles) {
    return tiles.stream().map(tile -> tile.binned(model.binning)).collect(toList());
  }

  /** Returns the field of a plane's tile: the shared stripes, followed by some of its own. */
  private Optional<StripeField> field(int task, @Nullable StripeCoefficients ownStripes) {
    StripeCoefficients common =
        shared.apply(channel(task) * tiling.count() + task % tiling.count()).coefficients;
    return Stream.of(common, ownStripes)
        .filter(Objects::nonNull)
        .map(stripes -> stripes.field(tiling.basis))
        .reduce(StripeField::then);
  }

  Optional<StripeField> field(int plane, int tile) {
    return fields.get(plane * tiling.count() + tile);
  }

  /** Returns the degrees anticlockwise from the vertical at which the stripes run. */
  public double angle() {
    return model.angle();
  }

  /** Returns the numbers of the planes that have stripes. */
  public BitSet changedPlanes() {
    return (BitSet) changedPlanes.clone();
  }

  boolean changes(int plane) {
    return changedPlanes.get(plane);
  }

  /** Returns whether some stripes were found to be common to the planes of a channel. */
  public boolean isShared() {
    return sharing;
  }

  /** Returns each channel's root mean square change at a strength of 1, in the samples' units. */
  public double[] rmsChanges() {
    return changes.clone();
  }

  /**
   * Returns a view of an image without the stripes.
   *
   * @param image the source's image, or the same in another type
   * @param strength the factor on what is removed
   */
  public LazyImage removeFrom(LazyImage image, double strength) {
    return image.map(image.type, block -> new BlockCorrection(this, block, strength).apply());
  }
}
