package lacuna.solver.exemplar;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import lacuna.core.CounterRandom;
import lacuna.core.PlaneFilters;
import lacuna.core.WorkerPool;

/**
 * Improves a {@link PatchField} by propagation and random search (Barnes et al. 2009,
 * doi:10.1145/1531326.1531330). Patches are taken in fixed chunks that see each other's matches of
 * the pass before, so threads do not change the result.
 */
final class PatchMatch {
  private static final int CHUNK = 128;

  /** The factor on the cost of a match for each neighbour whose match it continues. */
  private static final float COHERENCE = 0.88f;

  private static final float REPEAT_PENALTY = 0.15f;

  private final PatchField field;
  private final long seed;
  private final int[] data;
  private final float[] gaps;
  private final int[] neighbourSteps;

  /** How many patches copy each place in the source, or one less than a spacing from it. */
  private final int[] uses;

  private int pass;

  PatchMatch(PatchField field, long seed) {
    this.field = field;
    this.seed = seed;
    PyramidLevel source = field.source;
    data = PyramidLevel.indicesOf(source.known);
    gaps = PlaneFilters.boxSum(source.known, source.shape, PatchGeometry.RADIUS);
    float area = PatchGeometry.patch(2).count;
    for (int i = 0; i < gaps.length; i++) {
      gaps[i] = 1 - gaps[i] / area;
    }
    uses = new int[gaps.length];
    neighbourSteps = PatchGeometry.neighbours(field.target.shape);
    Arrays.setAll(neighbourSteps, k -> neighbourSteps[k] * field.spacing[k / 2]);
  }

  /** Matches the patches from the rim inwards, each against the data and the patches before it. */
  void peel(int trials, WorkerPool pool) {
    Search search = new Search(field.matches, 0, field.centres.length);
    int[] order =
        IntStream.range(0, field.centres.length)
            .boxed()
            .sorted(Comparator.comparingInt(field::depth))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int patch : order) {
      pool.checkpoint();
      search.improve(patch, trials);
      field.paste(patch);
      countUse(field.matches[patch]);
    }
    pass++;
  }

  /** Tries for each patch its neighbours' matches, so many random places, and places nearby. */
  void improve(int trials, WorkerPool pool) {
    int[] before = field.matches.clone();
    Arrays.fill(uses, 0);
    IntStream.of(before).filter(field::isData).forEach(this::countUse);
    pool.each(
        (before.length + CHUNK - 1) / CHUNK,
        (chunk, worker) -> {
          int from = chunk * CHUNK;
          int to = Math.min(before.length, from + CHUNK);
          Search search = new Search(before, from, to);
          for (int i = from; i < to; i++) {
            search.improve(pass % 2 == 0 ? i : from + to - 1 - i, trials);
          }
        });
    pass++;
  }

  private void countUse(int match) {
    int reach = field.spacing[0] - 1;
    for (int dy = -reach; dy <= reach; dy++) {
      for (int dx = -reach; dx <= reach; dx++) {
        uses[match + dx + dy * field.source.shape.stride[1]]++;
      }
    }
  }

  /** The search for the patches of one chunk. */
  private final class Search {
    private final PatchDistance distance = new PatchDistance(field, gaps);
    private final int[] before;
    private final int from;
    private final int to;
    private final int[] proposals = new int[neighbourSteps.length];
    private int former;
    private int best;
    private float least;

    Search(int[] before, int from, int to) {
      this.before = before;
      this.from = from;
      this.to = to;
    }

    void improve(int patch, int trials) {
      long stream = CounterRandom.bits(seed, (long) pass << 32 | patch);
      int centre = field.centres[patch];
      distance.load(patch);
      former = field.matches[patch];
      best = -1;
      least = Float.POSITIVE_INFINITY;
      for (int k = 0; k < proposals.length; k++) {
        int other = field.patchAt(centre + neighbourSteps[k]);
        int match =
            other < 0 ? 0 : other >= from && other < to ? field.matches[other] : before[other];
        proposals[k] = field.isData(match) ? field.translate(centre, other, match) : -1;
      }
      consider(former);
      for (int proposal : proposals) {
        consider(proposal);
      }
      if (proposals.length > 4 && trials > 0) {
        considerOtherPlanes(centre);
      }
      for (int trial = 0; trial < trials || best < 0; trial++) {
        consider(data[(int) (CounterRandom.uniform(stream, trial) * data.length)]);
      }
      int width = field.source.shape.stride[1];
      for (int radius = trials > 0 ? 16 : 2, k = 0; radius > 1; radius /= 2) {
        int dx = (int) Math.round(radius * (2 * CounterRandom.uniform(stream, --k) - 1));
        int dy = (int) Math.round(radius * (2 * CounterRandom.uniform(stream, --k) - 1));
        consider(best + dx + dy * width);
      }
      for (int start = -1, steps = 0; start != best && steps < 3; steps++) {
        start = best;
        consider(start - 1);
        consider(start + 1);
        consider(start - width);
        consider(start + width);
      }
      distance.assign(patch, best);
    }

    /** In a stack the same place in a nearby plane is the likeliest match. */
    private void considerOtherPlanes(int centre) {
      PyramidLevel target = field.target;
      PyramidLevel source = field.source;
      int same =
          source.shape.index(
              axis ->
                  target.shape.coordinate(centre, axis)
                      + (int) Math.round(target.origin[axis] - source.origin[axis]));
      for (int axis = 2; axis < field.spacing.length; axis++) {
        for (int step = -4; step <= 4; step++) {
          consider(same + step * source.shape.stride[axis]);
        }
      }
    }

    private int usesByOthers(int match) {
      int reach = field.spacing[0] - 1;
      int width = field.source.shape.stride[1];
      int apart = match - former + reach * (width + 1);
      boolean own = apart >= 0 && apart % width <= 2 * reach && apart / width <= 2 * reach;
      return uses[match] - (own && field.isData(former) ? 1 : 0);
    }

    /**
     * A match that continues a neighbour's is favoured, so that whole objects are copied. One that
     * others use costs more (Kaspar et al. 2015, doi:10.1111/cgf.12565), so that none is copied
     * often.
     */
    private void consider(int match) {
      if (match != best && field.isData(match)) {
        float factor = 1 + REPEAT_PENALTY * Math.min(4, usesByOthers(match));
        for (int proposal : proposals) {
          factor *= proposal == match ? COHERENCE : 1;
        }
        float cost = factor * distance.to(match, least / factor);
        if (cost < least) {
          least = cost;
          best = match;
        }
      }
    }
  }
}
