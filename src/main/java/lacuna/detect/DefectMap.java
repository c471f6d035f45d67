package lacuna.detect;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import org.jspecify.annotations.Nullable;

/** The result of a search: where the defects of each kind are, and how to correct some of them. */
public final class DefectMap {
  private final int[] size;
  private final int[][] pictures;
  private final @Nullable RunLengthMask core;
  private final PlaneMaskList lost;
  private final PlaneMaskList correctable;
  private final List<List<ResponseCorrection>> corrections = new ArrayList<>();
  private final Map<String, Long> taken = new TreeMap<>();
  private final Map<DefectKind, PlaneMaskList> doubtful = new EnumMap<>(DefectKind.class);
  private final List<String> notes = new ArrayList<>();

  final List<Finding> findings = new ArrayList<>();

  DefectMap(int[] size, SearchedImage image) {
    this.size = size.clone();
    pictures = image.groups.pictures();
    int[] box = image.criteria.core;
    core =
        box == null
            ? null
            : PlaneOperations.mask(
                image.width,
                image.height,
                (x, y) -> x >= box[0] && y >= box[1] && x < box[2] && y < box[3]);
    lost = emptyList(image.planes);
    correctable = emptyList(image.planes);
    for (int plane = 0; plane < image.planes; plane++) {
      corrections.add(new ArrayList<>());
    }
  }

  private PlaneMaskList emptyList(int planes) {
    return new PlaneMaskList(size[0], size[1], planes);
  }

  /** Adds pixels that are defects by their value alone, and belong to no kind. */
  void addInvalid(DefectKind kind, PlaneMaskList invalid) {
    list(kind, invalid, 1);
    for (int plane = 0; plane < corrections.size(); plane++) {
      lost.add(plane, cropped(invalid.get(plane)));
    }
  }

  private void list(DefectKind kind, PlaneMaskList masks, double score) {
    for (int[] picture : pictures) {
      for (RunLengthMask part : StencilShape.components(cropped(masks.union(picture)))) {
        findings.add(new Finding.Builder(kind, part, score, "It stands out.").in(picture));
      }
    }
  }

  private RunLengthMask cropped(RunLengthMask mask) {
    return core == null ? mask : mask.intersect(core);
  }

  /**
   * Adds what a detector found.
   *
   * @param searched gives, for a plane of the image, the plane that was searched in its place
   * @param correct whether the detector's corrections hold for the image
   */
  void add(DefectKind kind, DefectFindings findings, IntUnaryOperator searched, boolean correct) {
    PlaneMaskList found = emptyList(corrections.size());
    PlaneMaskList left = emptyList(corrections.size());
    PlaneMaskList unexplained = emptyList(corrections.size());
    PlaneMaskList filled = emptyList(corrections.size());
    for (int plane = 0; plane < corrections.size(); plane++) {
      int source = searched.applyAsInt(plane);
      RunLengthMask gone = cropped(findings.lost.get(source));
      RunLengthMask dimmed = cropped(findings.correctable.get(source));
      found.add(plane, gone.union(dimmed));
      left.add(plane, cropped(findings.doubtful.get(source)));
      lost.add(plane, correct ? gone : found.get(plane));
      filled.add(plane, correct ? gone : found.get(plane));
      if (correct) {
        correctable.add(plane, dimmed);
        for (ResponseCorrection correction : findings.corrections(source)) {
          for (RunLengthMask part : StencilShape.components(cropped(correction.pixels))) {
            this.findings.add(
                new Finding.Builder(kind, part, 1, "It is dimmed.")
                    .correcting(part, correction.at(part))
                    .in(new int[] {plane}));
          }
        }
      }
    }
    // A flaw that was found once, in a dark frame or a mean, counts once.
    Set<Integer> seen = new HashSet<>();
    long count = 0;
    for (int[] picture : pictures) {
      count +=
          seen.add(searched.applyAsInt(picture[0])) ? kind.detector.count(found.union(picture)) : 0;
    }
    taken.put(kind.key(), count);
    for (int plane = 0; plane < corrections.size(); plane++) {
      RunLengthMask fresh = left.get(plane).minus(lost.get(plane));
      for (PlaneMaskList earlier : doubtful.values()) {
        fresh = fresh.minus(earlier.get(plane));
      }
      unexplained.add(plane, fresh);
    }
    doubtful.put(kind, left);
    list(kind, filled, 1);
    list(kind, unexplained, 0.5);
    notes.addAll(findings.notes);
  }

  /** Returns the pixels whose data is lost, on the image's grid. */
  public RunLengthMask lost() {
    return lost.stacked(pictures, size);
  }

  /** Returns the other defective pixels, whose data a correction restores. */
  public RunLengthMask correctable() {
    return correctable.stacked(pictures, size).minus(lost());
  }

  /** Returns the number of defects of each kind that was sought, over all pictures. */
  public Map<String, Long> counts() {
    return new TreeMap<>(taken);
  }

  /** Returns the number of things that may be signal and were left, for each kind that has any. */
  public Map<String, Long> countsLeft() {
    Map<String, Long> counts = new TreeMap<>();
    for (int[] picture : pictures) {
      RunLengthMask explained = lost.union(picture).union(correctable.union(picture));
      for (Map.Entry<DefectKind, PlaneMaskList> entry : doubtful.entrySet()) {
        RunLengthMask left = entry.getValue().union(picture);
        left = left.isEmpty() ? left : left.minus(explained);
        if (!left.isEmpty()) {
          counts.merge(entry.getKey().key(), entry.getKey().detector.count(left), Long::sum);
          explained = explained.union(left);
        }
      }
    }
    return counts;
  }

  /** Returns the detectors' remarks. */
  public List<String> notes() {
    return Collections.unmodifiableList(notes);
  }
}
