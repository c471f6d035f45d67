package lacuna.solver.auto;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import lacuna.solver.Run;
import lacuna.solver.Volume;
import lacuna.solver.adaptive.Candidate;
import lacuna.solver.adaptive.Candidates;
import lacuna.solver.adaptive.Driver;
import lacuna.solver.adaptive.Gaps;
import lacuna.solver.adaptive.Mixture;
import lacuna.solver.adaptive.MixtureFit;
import lacuna.solver.adaptive.Warp;
import lacuna.solver.grid.Runs;

/** Learns a {@link Recipe} from a bounded sample of some volumes. It never writes to them. */
public final class Learner {
  /** The bounds on how many pixels a trial hides, over all its sites. */
  private static final int FEWEST_HIDDEN = 300;

  private static final int MOST_HIDDEN = 12_000;

  private final List<Site> sites;
  private final Warp warp;
  private final Runs[][] hidden;
  private final List<Candidates> candidates = new ArrayList<>();

  private Learner(List<? extends Volume> volumes, boolean trial, Driver driver, Run run) {
    sites = Survey.of(volumes);
    warp = Warp.fit(crops());
    int n = sites.size();
    hidden = new Runs[n][];
    for (int i = 0; i < n; i++) {
      Gaps gaps = Gaps.of(sites.get(i).crop);
      if (trial) {
        hidden[i] = Decoys.at(sites.get(i), FEWEST_HIDDEN / n, MOST_HIDDEN / n, i);
        gaps = gaps.hide(hidden[i]);
      }
      candidates.add(new Candidates(gaps, warp, driver, run));
    }
  }

  /**
   * Learns from volumes of one shape, each of which has pixels to fill.
   *
   * @param trial whether to fit the blend to hidden pixels, or to keep the usual one
   */
  public static Recipe learn(
      List<? extends Volume> volumes, boolean trial, Driver driver, Run run) {
    Learner learner = new Learner(volumes, trial, driver, run);
    Mixture mixture = MixtureFit.of(learner.candidates, run.team());
    run.progress(trial ? 0.2 : 1);
    List<Opinions> samples = new ArrayList<>();
    for (int i = 0, n = learner.sites.size(); trial && i < n; i++) {
      learner.candidates.get(i).use(mixture);
      learner.tryAt(i, samples, run.part(0.2 + 0.8 * i / n, 0.2 + 0.8 * (i + 1) / n));
    }
    Spread spread = new Spread(learner.crops());
    Blend blend = BlendFit.of(samples, spread.variance);
    double rounding = volumes.get(0).bounds().high() < Float.MAX_VALUE ? 1.0 / 12 : 0;
    return new Recipe(
        learner.warp, mixture, blend, new ErrorModel(samples, blend, spread, rounding));
  }

  private List<Crop> crops() {
    return sites.stream().map(site -> site.crop).collect(Collectors.toList());
  }

  private void tryAt(int site, List<Opinions> samples, Run run) {
    Gaps gaps = candidates.get(site).gaps();
    candidates.get(site).abridge();
    Set<Candidate> tried = EnumSet.allOf(Candidate.class);
    if (!candidates.get(site).suitSimilarPatches()) {
      tried.remove(Candidate.SIMILAR);
    }
    Panel panel = new Panel(candidates.get(site), tried, run);
    double[][] truth = gaps.read();
    long count = 0;
    for (Runs pixels : hidden[site]) {
      count += pixels.pixels();
    }
    for (int c = 0; c < truth.length; c++) {
      for (int slot : gaps.slotsOf(hidden[site][c])) {
        Opinions sample = new Opinions();
        panel.ask(c, slot, sample);
        sample.truth = truth[c][slot];
        sample.weight = sites.get(site).weight / count;
        samples.add(sample);
      }
    }
  }
}
