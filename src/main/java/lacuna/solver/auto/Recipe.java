package lacuna.solver.auto;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.Set;
import lacuna.solver.Run;
import lacuna.solver.Volume;
import lacuna.solver.adaptive.Candidate;
import lacuna.solver.adaptive.Candidates;
import lacuna.solver.adaptive.Driver;
import lacuna.solver.adaptive.Gaps;
import lacuna.solver.adaptive.Mixture;
import lacuna.solver.adaptive.Warp;
import org.jspecify.annotations.Nullable;

/**
 * All that was learned from an image: its patch statistics, the blend, and the blend's accuracy.
 */
public final class Recipe implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Warp warp;
  private final @Nullable Mixture mixture;
  private final Blend blend;
  private final ErrorModel errors;

  Recipe(Warp warp, @Nullable Mixture mixture, Blend blend, ErrorModel errors) {
    this.warp = warp;
    this.mixture = mixture;
    this.blend = blend;
    this.errors = errors;
  }

  /** Returns whether this recipe was learned from volumes of the same kind. */
  public boolean suits(Volume volume) {
    return mixture == null || mixture.suits(volume.size().length, volume.channels());
  }

  /**
   * Fills a volume.
   *
   * @param uncertainty where to write each filled pixel's expected RMS error, if anywhere
   */
  public Tally fill(Volume volume, Volume.@Nullable Access uncertainty, Driver driver, Run run) {
    Gaps gaps = Gaps.of(volume);
    Candidates candidates = new Candidates(gaps, warp, driver, run);
    candidates.use(mixture);
    Set<Candidate> needed = EnumSet.of(Candidate.HARMONIC, Candidate.BIHARMONIC, Candidate.KRIGING);
    for (Candidate candidate : Candidate.values()) {
      if (blend.uses(candidate)) {
        needed.add(candidate);
      }
    }
    Panel panel = new Panel(candidates, needed, run);
    Tally tally = new Tally(candidates.outcome());
    double[][] values = new double[volume.channels()][gaps.count()];
    double[][] deviations = new double[volume.channels()][uncertainty == null ? 0 : gaps.count()];
    Opinions sample = new Opinions();
    double[] weights = new double[Blend.CANDIDATES];
    for (int c = 0; c < values.length; c++) {
      for (int slot : gaps.slotsOf(volume.wanted(c))) {
        if (slot % 1024 == 0) {
          run.team().checkpoint();
        }
        panel.ask(c, slot, sample);
        blend.at(sample.shares, weights);
        values[c][slot] = sample.blend(weights);
        double variance = errors.variance(sample, values[c][slot]);
        tally.count(weights, variance);
        if (uncertainty != null) {
          deviations[c][slot] = Math.sqrt(variance);
        }
      }
    }
    gaps.write(values, volume.access());
    if (uncertainty != null) {
      gaps.write(deviations, uncertainty);
    }
    return tally;
  }
}
