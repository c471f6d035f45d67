package lacuna.ops;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import lacuna.core.HeapGuard;
import lacuna.core.RunContext;
import lacuna.region.AuxiliaryImage;
import lacuna.region.ImageVolume;
import lacuna.region.PiecewiseSolve;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverOutcome;
import lacuna.solver.adaptive.VolumeSolver;
import lacuna.solver.auto.BlendModel;
import lacuna.solver.auto.BlendStatistics;
import lacuna.solver.auto.CrossValidator;
import org.jspecify.annotations.Nullable;

/** Runs {@code auto} and {@code adaptive}: learns once for each channel, then fills each volume. */
final class Learning {
  private static final VolumeSolver DRIVER =
      (volume, solver, run) ->
          new PiecewiseSolve<>(Collections.singletonList(volume), solver).solve(run);

  /** The heap that the candidates need for each missing sample of the volume being filled. */
  private static final int BYTES_PER_SAMPLE = 110;

  /** The heap for one thread's work arrays in three or more dimensions. */
  private static final double SOLID_BYTES = 25e6;

  /** Learning takes about as long as filling this many pixels, or all if there are fewer. */
  private static final double LEARNING_COST = 25_000;

  /** With fewer missing pixels, a volume has too few blocks to keep several threads busy. */
  private static final int SMALL = 20_000;

  private final boolean trial;
  private final @Nullable Model given;
  private final List<ImageVolume> damaged = new ArrayList<>();

  Learning(Plan plan, List<ImageVolume> volumes) {
    trial = plan.method == Method.AUTO;
    given = plan.options.model;
    for (ImageVolume volume : volumes) {
      if (!volume.wantedInAnyChannel().isEmpty()) {
        damaged.add(volume);
      }
    }
  }

  Model learn(RunContext run) {
    Map<Integer, List<ImageVolume>> channels = new TreeMap<>();
    for (ImageVolume volume : damaged) {
      channels.computeIfAbsent(volume.imageChannel(0), c -> new ArrayList<>()).add(volume);
    }
    Map<Integer, BlendModel> recipes = new TreeMap<>();
    channels.forEach(
        (channel, volumes) -> {
          BlendModel recipe = given == null ? null : given.recipe(channel);
          if (recipe == null) {
            double done = recipes.size();
            RunContext part = run.part(done / channels.size(), (done + 1) / channels.size());
            recipe = CrossValidator.learn(volumes, trial, DRIVER, part);
          } else if (!recipe.suits(volumes.get(0))) {
            throw new BadInputException(
                "The model was learned with other axes or channels. Use the options it was learned with.");
          }
          recipes.put(channel, recipe);
        });
    return new Model(recipes);
  }

  /** Fills the volumes, and writes each pixel's expected error into an image if there is one. */
  BlendStatistics fill(@Nullable AuxiliaryImage uncertainty, RunContext run) {
    double total = 0;
    long largest = 0;
    for (ImageVolume volume : damaged) {
      long pixels = volume.missingInAnyChannel().pixels();
      total += pixels;
      largest = Math.max(largest, pixels * volume.channels());
    }
    boolean solid = !damaged.isEmpty() && damaged.get(0).size().length > 2;
    HeapGuard.require(
        (double) BYTES_PER_SAMPLE * largest + (solid ? SOLID_BYTES * run.team().threads() : 0));
    double split = given != null ? 0 : Math.min(0.6, LEARNING_COST / (total + 1));
    Model model = learn(run.part(0, split));
    RunContext rest = run.part(split, 1);
    BlendStatistics[] tallies = new BlendStatistics[damaged.size()];
    if (largest < SMALL && tallies.length >= 2 * run.team().threads()) {
      AtomicInteger done = new AtomicInteger();
      run.team()
          .each(
              tallies.length,
              (i, worker) -> {
                tallies[i] =
                    fill(damaged.get(i), model, uncertainty, RunContext.quiet(run.team().solo()));
                rest.progress((double) done.incrementAndGet() / tallies.length);
              });
    } else {
      for (int i = 0; i < tallies.length; i++) {
        RunContext part = rest.part((double) i / tallies.length, (i + 1.0) / tallies.length);
        tallies[i] = fill(damaged.get(i), model, uncertainty, part);
      }
    }
    BlendStatistics sum = new BlendStatistics(SolverOutcome.NOTHING);
    for (BlendStatistics tally : tallies) {
      sum.add(tally);
    }
    return sum;
  }

  private static BlendStatistics fill(
      ImageVolume volume, Model model, @Nullable AuxiliaryImage uncertainty, RunContext run) {
    MaskedVolume.Access errors = uncertainty == null ? null : volume.access(uncertainty);
    return Objects.requireNonNull(model.recipe(volume.imageChannel(0)))
        .fill(volume, errors, DRIVER, run);
  }
}
