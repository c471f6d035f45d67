package lacuna.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import lacuna.core.HeapGuard;
import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.region.ImageVolume;
import lacuna.region.PiecewiseSolve;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverOutcome;
import lacuna.solver.auto.BlendModel;
import lacuna.solver.auto.BlendStatistics;
import lacuna.solver.auto.CrossValidator;
import lacuna.solver.candidate.VolumeSolver;
import org.jspecify.annotations.Nullable;

/**
 * Learns a blend of spatial estimators once for each channel, and then fills each volume with it.
 */
final class SpatialBlend {
  static final VolumeSolver PIECEWISE = PiecewiseSolve::solve;

  /** The heap that the estimators need for each missing sample of the volume being filled. */
  private static final int BYTES_PER_SAMPLE = 170;

  /** The heap for one thread's work arrays in three or more dimensions. */
  private static final double STACK_WORK_BYTES = 25e6;

  /** Learning takes about as long as filling this many pixels, or all if there are fewer. */
  private static final double LEARNING_COST = 25_000;

  /** With fewer missing pixels, a volume has too few blocks to keep several threads busy. */
  private static final int SMALL = 20_000;

  private final List<ImageVolume> damaged;

  /** The model of each channel that has damage, once {@link #learn} has run. */
  final Map<Integer, BlendModel> models = new TreeMap<>();

  SpatialBlend(List<ImageVolume> volumes) {
    damaged =
        volumes.stream()
            .filter(volume -> !volume.wantedInAnyChannel().isEmpty())
            .map(ImageVolume::balanced)
            .collect(Collectors.toList());
  }

  /** Returns the number of pixels to fill. */
  long pixels() {
    return damaged.stream().mapToLong(volume -> volume.wantedInAnyChannel().pixels()).sum();
  }

  /** Returns about what share of the time goes into learning. */
  double learningShare() {
    return Math.min(0.6, LEARNING_COST / (pixels() + 1));
  }

  /** Takes each channel's model from the request if it fits, and else learns one. */
  void learn(FillRequest request, boolean crossValidates, Consumer<String> notes, RunContext run) {
    Map<Integer, List<ImageVolume>> channels = new TreeMap<>();
    for (ImageVolume volume : damaged) {
      channels.computeIfAbsent(volume.absoluteChannel(0), c -> new ArrayList<>()).add(volume);
    }
    channels.forEach(
        (channel, own) -> {
          BlendModel model = request.models == null ? null : request.models.spatial.get(channel);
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
  }

  private long largest() {
    return damaged.stream()
        .mapToLong(volume -> volume.missingInAnyChannel().pixels() * volume.channels())
        .max()
        .orElse(0);
  }

  void requireHeap(int threads) {
    boolean stack = !damaged.isEmpty() && damaged.get(0).size().length > 2;
    HeapGuard.require(
        (double) BYTES_PER_SAMPLE * largest() + (stack ? STACK_WORK_BYTES * threads : 0));
  }

  /**
   * Fills the volumes.
   *
   * @param deviations gives access to where each pixel's expected error goes, if anywhere
   */
  BlendStatistics fill(
      @Nullable Function<ImageVolume, MaskedVolume.Access> deviations, RunContext run) {
    BlendStatistics[] parts = new BlendStatistics[damaged.size()];
    if (largest() < SMALL && parts.length >= 2 * run.pool().threads()) {
      AtomicInteger done = new AtomicInteger();
      run.pool()
          .each(
              parts.length,
              (i, worker) -> {
                parts[i] = fill(damaged.get(i), deviations, RunContext.quiet(run.pool().solo()));
                run.progress((double) done.incrementAndGet() / parts.length);
              });
    } else {
      for (int i = 0; i < parts.length; i++) {
        parts[i] =
            fill(
                damaged.get(i),
                deviations,
                run.part((double) i / parts.length, (i + 1.0) / parts.length));
      }
    }
    BlendStatistics sum = new BlendStatistics(SolverOutcome.NOTHING);
    for (BlendStatistics part : parts) {
      sum.add(part);
    }
    return sum;
  }

  private BlendStatistics fill(
      ImageVolume volume,
      @Nullable Function<ImageVolume, MaskedVolume.Access> deviations,
      RunContext run) {
    return Objects.requireNonNull(models.get(volume.absoluteChannel(0)))
        .fill(volume, deviations == null ? null : deviations.apply(volume), PIECEWISE, run);
  }
}
