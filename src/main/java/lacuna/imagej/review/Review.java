package lacuna.imagej.review;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import lacuna.core.RunLengthMask;
import lacuna.detect.DefectCriteria;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandInvocation;
import lacuna.job.Job;
import lacuna.job.JobResult;
import lacuna.job.mask.ImageViews;
import lacuna.job.search.AddedArea;
import lacuna.job.search.DefectRepair;
import lacuna.job.search.ReviewDecisions;
import lacuna.job.search.SearchSettings;

/**
 * The findings of a repair, and what the reviewer has decided so far. It neither searches nor
 * fills, so every change is quick. {@link #job} gives the job that carries the decisions out.
 */
final class Review {
  /** The image that was searched, with indexed colour expanded. */
  final LazyImage image;

  /** The findings, from the one nearest to being decided otherwise, and then the added areas. */
  final List<ReviewItem> items = new ArrayList<>();

  private final Job job;
  private final DefectRepair repair;
  private SearchSettings settings;

  Review(JobResult result) {
    image = ImageViews.directColour(result.source());
    job = result.job();
    repair = result.repair().get();
    settings = repair.settings;
    double line = logOdds(DefectCriteria.leastScore(settings.criteria().sensitivity));
    repair
        .findings()
        .sorted(Comparator.comparingDouble(finding -> Math.abs(logOdds(finding.score()) - line)))
        .forEachOrdered(
            finding -> items.add(new ReviewItem(finding, repair.found.position(finding))));
    settings.decisions().added.forEach(this::list);
    change(settings);
  }

  private static double logOdds(double score) {
    return Math.log(score / (1 - score));
  }

  private void list(AddedArea area) {
    RunLengthMask pixels = area.pixels(image);
    if (!pixels.isEmpty()) {
      items.add(new ReviewItem(area, pixels));
    }
  }

  private void change(SearchSettings changed) {
    settings = changed;
    for (ReviewItem item : items) {
      if (item.finding != null) {
        item.taken = repair.wouldTake(item.finding, changed);
      }
    }
  }

  int sensitivity() {
    return (int) Math.round(settings.criteria().sensitivity);
  }

  void setSensitivity(int sensitivity) {
    change(settings.withSensitivity(sensitivity));
  }

  /** Accepts or rejects some rows. */
  void decide(List<ReviewItem> chosen, boolean taken) {
    List<String> names = new ArrayList<>();
    for (ReviewItem item : chosen) {
      item.taken = taken;
      if (item.finding != null) {
        names.add(ReviewDecisions.nameOf(item.finding, repair.found));
      }
    }
    record(settings.decisions().with(names, taken));
  }

  /** Accepts or rejects all rows of some kinds. */
  void decideKinds(Collection<String> kinds, boolean taken) {
    items.stream().filter(item -> kinds.contains(item.kind)).forEach(item -> item.taken = taken);
    List<String> names = new ArrayList<>(kinds);
    names.remove(ReviewItem.ADDED);
    record(settings.decisions().with(names, taken));
  }

  /** Lets the scores decide again. What was added stays. */
  void forgetDecisions() {
    record(ReviewDecisions.NONE);
  }

  /** Adds an area as the last row. */
  void add(AddedArea area) {
    list(area);
    record(settings.decisions());
  }

  private void record(ReviewDecisions decisions) {
    change(
        settings.deciding(
            decisions.withAdded(
                items.stream()
                    .filter(item -> item.taken && item.area != null)
                    .map(item -> item.area)
                    .collect(Collectors.toList()))));
  }

  /** Returns the kinds that have rows. */
  Set<String> kinds() {
    return items.stream().map(item -> item.kind).collect(Collectors.toCollection(TreeSet::new));
  }

  /** Gives a call the keys that repeat the present decisions, and the job that carries them out. */
  CommandInvocation revise(CommandInvocation call) {
    ReviewDecisions decisions = settings.decisions();
    call.set("sensitivity", Integer.toString(sensitivity()))
        .set("threshold", call.option("threshold").defaultText())
        .set("accept", decisions.text(true))
        .set("reject", decisions.text(false))
        .set("add", decisions.addedText());
    return call.withJob(
        job.reusing(repair.found)
            .searching(settings.withSensitivity(sensitivity()))
            .calledBy(call.jobCall()));
  }
}
