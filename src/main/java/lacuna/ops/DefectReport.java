package lacuna.ops;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import lacuna.core.RunLengthMask;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectKind;
import lacuna.detect.Finding;
import lacuna.region.RowAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** What a search for defects found, and what it left. */
public final class DefectReport {
  /** What was left counts as a possible defect from this score on. */
  private static final double POSSIBLE = 0.5;

  private final long[] dimensions;
  private final List<DefectFinding> findings = new ArrayList<>();
  private final List<Finding> taken = new ArrayList<>();
  private final Map<String, Long> counts = new TreeMap<>();
  private final Map<String, Long> left = new TreeMap<>();
  private final List<String> notes;

  private DefectReport(long[] dimensions, List<String> notes) {
    this.dimensions = dimensions.clone();
    this.notes = new ArrayList<>(notes);
  }

  /** Makes a report of what Lacuna's own jobs found. This method may change in any release. */
  public static DefectReport of(
      long[] dimensions, DefectCriteria criteria, List<Finding> findings, List<String> notes) {
    return of(dimensions, criteria, findings, notes, criteria::takes);
  }

  /** Does the same where a reviewer has decided which findings are taken. */
  public static DefectReport of(
      long[] dimensions,
      DefectCriteria criteria,
      List<Finding> findings,
      List<String> notes,
      Predicate<Finding> takes) {
    DefectReport report = new DefectReport(dimensions, notes);
    criteria.kinds().forEach(kind -> report.counts.put(kind.key(), 0L));
    for (Finding finding : findings) {
      boolean isTaken = takes.test(finding);
      report.findings.add(new DefectFinding(finding, isTaken));
      if (isTaken) {
        report.taken.add(finding);
        report.counts.merge(finding.kind().key(), 1L, Long::sum);
      } else if (finding.score() >= POSSIBLE) {
        report.left.merge(finding.kind().key(), 1L, Long::sum);
      }
    }
    report.left.forEach((kind, count) -> report.notes.add(DefectKind.of(kind).leftAlone(count)));
    return report;
  }

  /** Returns all findings with their scores, including those that are left as they are. */
  public List<DefectFinding> findings() {
    return Collections.unmodifiableList(findings);
  }

  /** Returns all defects, in a mask of the image's size. */
  public Mask defects() {
    return mask(Finding::pixels);
  }

  /** Returns the defects whose data is lost. A repair invents these pixels. */
  public Mask lost() {
    return mask(Finding::lost);
  }

  /** Returns the defects that only dim or offset the data. A repair corrects these pixels. */
  public Mask corrected() {
    return mask(Finding::corrected).minus(lost());
  }

  private Mask mask(Function<Finding, RunLengthMask> part) {
    Mask.Builder mask = Mask.builder(dimensions);
    for (Finding finding : taken) {
      RunLengthMask pixels = part.apply(finding);
      for (int plane : finding.planes()) {
        for (int run = 0; run < pixels.count(); run++) {
          mask.add(plane, pixels.row(run), pixels.start(run), pixels.length(run));
        }
      }
    }
    return mask.build();
  }

  /**
   * Returns the number of defects over all planes, by the key of each kind that was sought. A flaw
   * of the camera counts once, however many planes it is in.
   */
  public Map<String, Long> counts() {
    return Collections.unmodifiableMap(counts);
  }

  /** Returns, by kind, the number of findings that were left although they score 0.5 or more. */
  public Map<String, Long> left() {
    return Collections.unmodifiableMap(left);
  }

  /** Returns the counts in words, such as "3 bad lines, 1 spot". It is empty if there are none. */
  public String summary() {
    return DefectKind.inWords(counts);
  }

  /** Returns sentences that the user should see, such as what was left and what would take it. */
  public List<String> notes() {
    return Collections.unmodifiableList(notes);
  }

  /**
   * Divides out the shadows and wrong gains, in the image that was searched or a copy of it.
   * Filling {@link #lost} then completes the repair.
   *
   * @throws BadInputException if the image has another size
   */
  public void correct(RandomAccessibleInterval<? extends RealType<?>> image) {
    if (!Arrays.equals(image.dimensionsAsLongArray(), dimensions)) {
      throw new BadInputException("Only an image of the size that was searched can be corrected.");
    }
    RowAccess.Cursor cursor = RowAccess.of(image).cursor();
    taken.forEach(finding -> finding.correct(cursor));
  }
}
