package lacuna.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import lacuna.core.HeapGuard;
import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.region.AuxiliaryImage;
import lacuna.region.ImageVolume;
import lacuna.region.PiecewiseSolve;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverOutcome;
import lacuna.solver.auto.BlendModel;
import lacuna.solver.auto.BlendStatistics;
import lacuna.solver.auto.CrossValidator;
import lacuna.solver.candidate.VolumeSolver;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * {@code auto} and {@code adaptive}: learns a blend of estimators once for each channel, and then
 * fills each volume with it.
 */
final class BlendingMethod implements InpaintingMethod {
  private static final VolumeSolver PIECEWISE = PiecewiseSolve::solve;

  /** The heap that the estimators need for each missing sample of the volume being filled. */
  private static final int BYTES_PER_SAMPLE = 170;

  /** The heap for one thread's work arrays in three or more dimensions. */
  private static final double STACK_WORK_BYTES = 25e6;

  /** Learning takes about as long as filling this many pixels, or all if there are fewer. */
  private static final double LEARNING_COST = 25_000;

  /** With fewer missing pixels, a volume has too few blocks to keep several threads busy. */
  private static final int SMALL = 20_000;

  private final boolean crossValidates;

  private BlendingMethod(boolean crossValidates) {
    this.crossValidates = crossValidates;
  }

  static BlendingMethod crossValidated() {
    return new BlendingMethod(true);
  }

  static BlendingMethod withDefaultWeights() {
    return new BlendingMethod(false);
  }

  @Override
  public boolean accepts(MethodOption option) {
    return option == MethodOption.MODEL || (option == MethodOption.UNCERTAINTY && crossValidates);
  }

  private static List<ImageVolume> damaged(List<ImageVolume> volumes) {
    return volumes.stream()
        .filter(volume -> !volume.wantedInAnyChannel().isEmpty())
        .map(ImageVolume::balanced)
        .collect(Collectors.toList());
  }

  /**
   * Returns a model for each channel that has damage: the request's if it fits, or else a new one.
   */
  Map<Integer, BlendModel> learn(
      List<ImageVolume> volumes, FillRequest request, Consumer<String> notes, RunContext run) {
    Map<Integer, List<ImageVolume>> channels = new TreeMap<>();
    for (ImageVolume volume : damaged(volumes)) {
      channels.computeIfAbsent(volume.imageChannel(0), c -> new ArrayList<>()).add(volume);
    }
    Map<Integer, BlendModel> models = new TreeMap<>();
    channels.forEach(
        (channel, own) -> {
          BlendModel model = request.models == null ? null : request.models.get(channel);
          if (model != null && !model.suits(own.get(0))) {
            throw new RefusedInputException(
                "The model was learned with other axes or channels. Use the options it was learned with.");
          }
          // Given ranges say that this is a part of the image that the model was learned from.
          if (model != null && request.ranges.length == 0 && !model.hasIntensitiesOf(own)) {
            notes.accept(
                "The model was learned at another gain or offset, so channel "
                    + (channel + 1)
                    + " was learned from this image instead.");
            model = null;
          }
          if (model == null) {
            double done = models.size();
            RunContext part = run.part(done / channels.size(), (done + 1) / channels.size());
            model = CrossValidator.learn(own, crossValidates, PIECEWISE, part);
          }
          models.put(channel, model);
        });
    return models;
  }

  @Override
  public void fill(
      List<ImageVolume> volumes, FillRequest request, FillResult result, RunContext run) {
    AuxiliaryImage uncertainty = null;
    if (request.uncertainty) {
      long[] dimensions = volumes.get(0).imageDimensions();
      HeapGuard.require((double) Float.BYTES * Intervals.numElements(dimensions));
      result.uncertainty = PlanarImgs.floats(dimensions);
      uncertainty = new AuxiliaryImage("uncertainty map", result.uncertainty, dimensions);
    }
    BlendStatistics statistics =
        fill(damaged(volumes), request, uncertainty, result.notes::add, run);
    result.outcome = statistics.outcome();
    if (crossValidates) {
      result.estimatedRmse = statistics.rmse();
      result.choice = result.unknownPixels > 0 ? statistics.describe() : null;
      result.notes.addAll(statistics.notes());
    }
  }

  private BlendStatistics fill(
      List<ImageVolume> damaged,
      FillRequest request,
      @Nullable AuxiliaryImage uncertainty,
      Consumer<String> notes,
      RunContext run) {
    double total = 0;
    long largest = 0;
    for (ImageVolume volume : damaged) {
      long pixels = volume.missingInAnyChannel().pixels();
      total += pixels;
      largest = Math.max(largest, pixels * volume.channels());
    }
    boolean stack = !damaged.isEmpty() && damaged.get(0).size().length > 2;
    HeapGuard.require(
        (double) BYTES_PER_SAMPLE * largest
            + (stack ? STACK_WORK_BYTES * run.pool().threads() : 0));
    double split = request.models != null ? 0 : Math.min(0.6, LEARNING_COST / (total + 1));
    Map<Integer, BlendModel> models = learn(damaged, request, notes, run.part(0, split));
    RunContext rest = run.part(split, 1);
    BlendStatistics[] parts = new BlendStatistics[damaged.size()];
    if (largest < SMALL && parts.length >= 2 * run.pool().threads()) {
      AtomicInteger done = new AtomicInteger();
      run.pool()
          .each(
              parts.length,
              (i, worker) -> {
                parts[i] =
                    fill(damaged.get(i), models, uncertainty, RunContext.quiet(run.pool().solo()));
                rest.progress((double) done.incrementAndGet() / parts.length);
              });
    } else {
      for (int i = 0; i < parts.length; i++) {
        RunContext part = rest.part((double) i / parts.length, (i + 1.0) / parts.length);
        parts[i] = fill(damaged.get(i), models, uncertainty, part);
      }
    }
    BlendStatistics sum = new BlendStatistics(SolverOutcome.NOTHING);
    for (BlendStatistics part : parts) {
      sum.add(part);
    }
    return sum;
  }

  private static BlendStatistics fill(
      ImageVolume volume,
      Map<Integer, BlendModel> models,
      @Nullable AuxiliaryImage uncertainty,
      RunContext run) {
    MaskedVolume.Access errors = uncertainty == null ? null : volume.access(uncertainty);
    return Objects.requireNonNull(models.get(volume.imageChannel(0)))
        .fill(volume, errors, PIECEWISE, run);
  }
}
