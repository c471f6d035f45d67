package lacuna.ops;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import lacuna.region.Companion;
import lacuna.region.Heap;
import lacuna.region.ImageVolume;
import lacuna.region.Pieces;
import lacuna.solver.Outcome;
import lacuna.solver.Run;
import lacuna.solver.Volume;
import lacuna.solver.adaptive.Driver;
import lacuna.solver.auto.Learner;
import lacuna.solver.auto.Recipe;
import lacuna.solver.auto.Tally;
import org.jspecify.annotations.Nullable;

/** Runs {@code auto} and {@code adaptive}: learns once for each channel, then fills each volume. */
final class Learning {
  private static final Driver DRIVER =
      (volume, solver, run) -> new Pieces<>(Collections.singletonList(volume), solver).solve(run);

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

  Model learn(Run run) {
    Map<Integer, List<ImageVolume>> channels = new TreeMap<>();
    for (ImageVolume volume : damaged) {
      channels.computeIfAbsent(volume.imageChannel(0), c -> new ArrayList<>()).add(volume);
    }
    Map<Integer, Recipe> recipes = new TreeMap<>();
    channels.forEach(
        (channel, volumes) -> {
          Recipe recipe = given == null ? null : given.recipe(channel);
          if (recipe == null) {
            double done = recipes.size();
            Run part = run.part(done / channels.size(), (done + 1) / channels.size());
            recipe = Learner.learn(volumes, trial, DRIVER, part);
          } else if (!recipe.suits(volumes.get(0))) {
            throw new BadInputException(
                "The model was learned with other axes or channels. Use the options it was learned with.");
          }
          recipes.put(channel, recipe);
        });
    return new Model(recipes);
  }

  /** Fills the volumes, and writes each pixel's expected error into an image if there is one. */
  Tally fill(@Nullable Companion uncertainty, Run run) {
    double total = 0;
    long largest = 0;
    for (ImageVolume volume : damaged) {
      long pixels = volume.missingInAnyChannel().pixels();
      total += pixels;
      largest = Math.max(largest, pixels * volume.channels());
    }
    boolean solid = !damaged.isEmpty() && damaged.get(0).size().length > 2;
    Heap.require(
        (double) BYTES_PER_SAMPLE * largest + (solid ? SOLID_BYTES * run.team().threads() : 0));
    double split = given != null ? 0 : Math.min(0.6, LEARNING_COST / (total + 1));
    Model model = learn(run.part(0, split));
    Run rest = run.part(split, 1);
    Tally[] tallies = new Tally[damaged.size()];
    if (largest < SMALL && tallies.length >= 2 * run.team().threads()) {
      AtomicInteger done = new AtomicInteger();
      run.team()
          .each(
              tallies.length,
              (i, worker) -> {
                tallies[i] = fill(damaged.get(i), model, uncertainty, Run.quiet(run.team().solo()));
                rest.progress((double) done.incrementAndGet() / tallies.length);
              });
    } else {
      for (int i = 0; i < tallies.length; i++) {
        Run part = rest.part((double) i / tallies.length, (i + 1.0) / tallies.length);
        tallies[i] = fill(damaged.get(i), model, uncertainty, part);
      }
    }
    Tally sum = new Tally(Outcome.NOTHING);
    for (Tally tally : tallies) {
      sum.add(tally);
    }
    return sum;
  }

  private static Tally fill(
      ImageVolume volume, Model model, @Nullable Companion uncertainty, Run run) {
    Volume.Access errors = uncertainty == null ? null : volume.access(uncertainty);
    return Objects.requireNonNull(model.recipe(volume.imageChannel(0)))
        .fill(volume, errors, DRIVER, run);
  }
}
