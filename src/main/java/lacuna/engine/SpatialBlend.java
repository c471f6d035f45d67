package lacuna.engine;

import java.util.ArrayList;
import java.util.Collection;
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
import lacuna.region.ErrorMap;
import lacuna.region.ImageVolume;
import lacuna.region.PiecewiseSolve;
import lacuna.solver.SolverOutcome;
import lacuna.solver.auto.BlendModel;
import lacuna.solver.auto.BlendStatistics;
import lacuna.solver.auto.CrossValidator;
import lacuna.solver.auto.NoiseCurve;
import lacuna.solver.candidate.VolumeSolver;

/**
 * Learns a blend of spatial estimators once for each channel, and then fills each volume with it.
 */
final class SpatialBlend {
  static final VolumeSolver PIECEWISE = PiecewiseSolve::solve;

  /** The heap that the estimators need for each missing sample of the volume being filled. */
  private static final int BYTES_PER_SAMPLE = 170;

  /** The heap for one thread's work arrays in three or more dimensions. */
  private static final double STACK_WORK_BYTES = 25e6;

  /**
   * Learning a model takes about as long as filling this many pixels, or twice all if there are
   * few.
   */
  private static final double LEARNING_COST = 450_000;

  /**
   * If an image has more channels than this, and each has fewer pixels than the second number, then
   * channels with like intensities and noise share one model. Each alone has too few patches to
   * learn from, and learning for each would take most of the time.
   */
  private static final int MANY_CHANNELS = 8;

  private static final long FEW_PIXELS = 20_000;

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
    long channels =
        damaged.stream().mapToInt(volume -> volume.absoluteChannel(0)).distinct().count();
    double cost = LEARNING_COST * (sharesModels(channels) ? 1 : (double) channels);
    return Math.min(0.7, cost / (cost + (double) pixels()));
  }

  private boolean sharesModels(long channels) {
    return channels > MANY_CHANNELS
        && damaged.stream()
                .mapToLong(volume -> (long) volume.wanted(0).rows() * volume.size()[0])
                .sum()
            < FEW_PIXELS * channels;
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
          if (model != null) {
            models.put(channel, model);
          }
        });
    channels.keySet().removeAll(models.keySet());
    List<List<ImageVolume>> groups =
        sharesModels(channels.size())
            ? alike(channels.values())
            : new ArrayList<>(channels.values());
    for (int k = 0; k < groups.size(); k++) {
      RunContext part = run.part((double) k / groups.size(), (k + 1.0) / groups.size());
      BlendModel model = CrossValidator.learn(groups.get(k), crossValidates, PIECEWISE, part);
      groups.get(k).forEach(volume -> models.put(volume.absoluteChannel(0), model));
    }
  }

  /**
   * Groups the volumes of channels whose intensities and noise are like those of the group's first.
   */
  private static List<List<ImageVolume>> alike(Collection<List<ImageVolume>> channels) {
    List<NoiseCurve> firsts = new ArrayList<>();
    List<List<ImageVolume>> groups = new ArrayList<>();
    for (List<ImageVolume> channel : channels) {
      NoiseCurve own = new NoiseCurve(channel, 0);
      int group = 0;
      while (group < groups.size()
          && !(firsts.get(group).covers(own) && own.covers(firsts.get(group)))) {
        group++;
      }
      if (group == groups.size()) {
        firsts.add(own);
        groups.add(new ArrayList<>());
      }
      groups.get(group).addAll(channel);
    }
    return groups;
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
   * @param deviations receives each pixel's expected error
   */
  BlendStatistics fill(ErrorMap deviations, RunContext run) {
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

  private BlendStatistics fill(ImageVolume volume, ErrorMap deviations, RunContext run) {
    return Objects.requireNonNull(models.get(volume.absoluteChannel(0)))
        .fill(volume, deviations.of(volume), PIECEWISE, run);
  }
}
