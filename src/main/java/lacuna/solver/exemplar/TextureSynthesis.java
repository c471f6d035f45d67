package lacuna.solver.exemplar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.CounterRandom;
import lacuna.core.RunContext;

/**
 * Fills one group of holes with texture from one source region. It starts at a low resolution, and
 * at each finer one alternates between matching patches and averaging them.
 */
final class TextureSynthesis {
  /** A level is of no use with fewer places to copy from. */
  private static final int LEAST_SOURCE = 600;

  /** At the coarsest level a patch reaches from the rim to the hole's middle. */
  private static final int COARSEST_DEPTH = 6;

  private static final int FINEST_SPACING = 5;
  private static final int COARSE_SPACING = 3;
  private static final int FINEST_PASSES = 2;
  private static final int COARSE_PASSES = 6;

  // The random places that each patch tries: at first, and in a pass at the coarsest or a middle
  // level.
  private static final int FIRST_TRIALS = 500;
  private static final int COARSEST_TRIALS = 40;
  private static final int MIDDLE_TRIALS = 10;

  private final List<PyramidLevel> targets = new ArrayList<>();
  private final List<PyramidLevel> sources = new ArrayList<>();
  private final long seed;

  /** The share of the trials that the hole needs. A thin one has little structure to continue. */
  private final double effort;

  /** Builds the pyramids. The source must have some data. */
  TextureSynthesis(PyramidLevel target, PyramidLevel source, long seed) {
    this.seed = seed;
    targets.add(target);
    sources.add(source);
    int depth = Arrays.stream(target.depths()).max().orElse(0);
    effort = Math.min(1, Math.pow((depth + 1.0) / (COARSEST_DEPTH + 2), 2));
    for (int level = 0; depth > COARSEST_DEPTH << level; level++) {
      PyramidLevel coarser = sources.get(level).coarser();
      if (PyramidLevel.indicesOf(coarser.known).length < LEAST_SOURCE) {
        break;
      }
      sources.add(coarser);
      targets.add(targets.get(level).coarser());
    }
  }

  /** Leaves the fill in the target's channels. */
  void fill(RunContext run) {
    PatchField field = optimise(0, run.part(0, 0.7));
    PoissonBlend blend = new PoissonBlend(field, new SeamLabelling(field, run.pool()));
    for (int c = 0; c < field.target.channels; c++) {
      blend.blend(c, run.pool());
    }
    run.progress(1);
  }

  /** Alternates between matching patches and voting, starting from the coarser level's matches. */
  private PatchField optimise(int level, RunContext run) {
    boolean coarsest = level == targets.size() - 1;
    sources.get(level).bridgeGaps();
    PatchField field =
        new PatchField(
            targets.get(level), sources.get(level), level == 0 ? FINEST_SPACING : COARSE_SPACING);
    PatchMatch search = new PatchMatch(field, CounterRandom.bits(seed, level));
    if (coarsest) {
      search.peel((int) Math.ceil(effort * FIRST_TRIALS), run.pool());
    } else {
      PatchField coarse = optimise(level + 1, run.part(0, 0.6));
      for (int patch = 0; patch < field.centres.length; patch++) {
        field.inherit(patch, coarse);
      }
    }
    field.vote();
    int passes = level == 0 ? FINEST_PASSES : COARSE_PASSES;
    int trials = coarsest ? COARSEST_TRIALS : level == 0 ? 0 : MIDDLE_TRIALS;
    for (int pass = 0; pass < passes; pass++) {
      search.improve((int) Math.ceil(effort * trials), run.pool());
      field.vote();
      run.progress(0.6 + 0.4 * (pass + 1) / passes);
    }
    return field;
  }
}
