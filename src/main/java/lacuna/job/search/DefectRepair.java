package lacuna.job.search;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.core.RunLengthMask;
import lacuna.detect.Correction;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectKind;
import lacuna.detect.Finding;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SharedCache;
import lacuna.image.Xyczt;
import lacuna.job.mask.LazyMask;
import lacuna.ops.DefectReport;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;

/**
 * Decides which findings of a search are repaired, from their scores and the user's decisions.
 * Those findings are said to be <em>taken</em>, and the others are <em>left</em>.
 *
 * <p>The pixels of the taken findings are of two kinds. <em>Lost</em> pixels hold no usable data,
 * and must be filled. <em>Corrected</em> pixels only have a wrong gain or offset, which this class
 * undoes.
 */
public final class DefectRepair {
  /** The masks are computed in tiles of at most this width and height. */
  private static final int TILE = 4096;

  /** The search, which another job can reuse in order to take other findings of it. */
  public final FoundDefects found;

  public final SearchSettings settings;

  /** The pixels whose data is gone. */
  public final LazyMask lost;

  /** The other pixels of the findings, which only have a wrong gain or offset. */
  public final LazyMask corrected;

  /** The number of findings that are taken, by the key of each kind that was sought. */
  public final Map<String, Long> counts = new TreeMap<>();

  /** The number of likely defects that are left, by kind. */
  public final Map<String, Long> left = new TreeMap<>();

  /** The number of findings that the user has taken although their score is too low. */
  public final long accepted;

  /** The number of findings that the user has left although their score is high enough. */
  public final long rejected;

  private final SharedCache<Integer, List<Finding>> taken;

  /** The findings that a decision names, but that this search does not have. */
  private final Set<String> unmatched;

  private boolean corrects;

  public DefectRepair(FoundDefects found, SearchSettings settings) {
    this.found = found;
    this.settings = settings;
    taken =
        SharedCache.weighing(
            group -> listed(group).stream().filter(this::takes).collect(Collectors.toList()),
            findings -> 100 + 200L * findings.size());
    for (int group = 0; group < found.groups(); group++) {
      DefectReport part =
          report(listed(group).stream().filter(this::isCounted).collect(Collectors.toList()));
      part.counts().forEach((kind, count) -> counts.merge(kind, count, Long::sum));
      part.left().forEach((kind, count) -> left.merge(kind, count, Long::sum));
      corrects = corrects || taken.get(group).stream().anyMatch(Finding::hasCorrectedPixels);
    }
    DefectCriteria criteria = settings.criteria();
    unmatched = settings.decisions.findingNames();
    Map<Boolean, Long> overruled = new HashMap<>();
    if (settings.overrules()) {
      findings()
          .forEach(
              finding -> {
                unmatched.remove(ReviewDecisions.nameOf(finding, found));
                if (takes(finding) != criteria.takes(finding)) {
                  overruled.merge(takes(finding), 1L, Long::sum);
                }
              });
    }
    accepted = overruled.getOrDefault(true, 0L);
    rejected = overruled.getOrDefault(false, 0L);
    LazyMask ofFindings = confined(mask(Finding::lost).grow(settings.grow));
    lost = settings.decisions.added.isEmpty() ? ofFindings : ofFindings.union(added());
    corrected =
        corrects ? confined(mask(Finding::corrected)).minus(lost) : LazyMask.none(found.image);
  }

  /** What the user has chosen to leave is not pointed out as a possible defect. */
  private boolean isCounted(Finding finding) {
    return !settings.overrules()
        || takes(finding)
        || !(settings.criteria().takes(finding)
            || settings.decisions.on(finding, found).isPresent());
  }

  private LazyMask added() {
    Map<AddedArea, RunLengthMask> areas = new LinkedHashMap<>();
    settings.decisions.added.forEach(area -> areas.put(area, area.pixels(found.image)));
    return tiled(
        (tile, mask) ->
            areas.forEach(
                (area, pixels) -> {
                  if (area.isIn(tile, found.colours)) {
                    add(pixels, mask, tile);
                  }
                }));
  }

  private List<Finding> listed(int group) {
    LazyMask area = settings.area;
    return area == null
        ? found.group(group)
        : found.group(group).stream()
            .filter(finding -> touches(finding, area))
            .collect(Collectors.toList());
  }

  /** Returns every finding in the job's area, with those that are left. */
  public Stream<Finding> findings() {
    return IntStream.range(0, found.groups()).boxed().flatMap(group -> listed(group).stream());
  }

  /** Returns whether a finding is repaired. */
  public boolean takes(Finding finding) {
    return wouldTake(finding, settings);
  }

  /** Returns whether a finding would be repaired at another sensitivity, or by other decisions. */
  public boolean wouldTake(Finding finding, SearchSettings other) {
    return other
        .decisions
        .on(finding, found)
        .orElseGet(
            () ->
                other.criteria().takes(finding)
                    && (other.keep == null || !touches(finding, other.keep)));
  }

  private boolean touches(Finding finding, LazyMask mask) {
    RunLengthMask pixels = finding.pixels();
    Interval box = FoundDefects.around(pixels);
    int[] planes =
        Xyczt.planeCount(mask) == 1 ? new int[] {finding.firstPlane()} : finding.planes();
    for (int number : planes) {
      Interval plane = Xyczt.plane(found.image, number);
      Interval part =
          Xyczt.interval(a -> (a < C ? box : plane).min(a), a -> (a < C ? box : plane).max(a) + 1);
      Mask marks = mask.in(part);
      if (marks.count() > 0
          && add(pixels, Mask.builder(part.dimensionsAsLongArray()), part)
                  .build()
                  .intersect(marks)
                  .count()
              > 0) {
        return true;
      }
    }
    return false;
  }

  private static Mask.Builder add(RunLengthMask pixels, Mask.Builder mask, Interval part) {
    for (int run = 0; run < pixels.count(); run++) {
      mask.add(
          0,
          pixels.row(run) - (int) part.min(Y),
          pixels.start(run) - (int) part.min(X),
          pixels.length(run));
    }
    return mask;
  }

  private Stream<Finding> takenIn(Interval partOfPlane) {
    int plane = Xyczt.planeNumber(found.image, partOfPlane);
    return found
        .groupsIn(partOfPlane)
        .boxed()
        .flatMap(group -> taken.get(group).stream())
        .filter(finding -> finding.isIn(plane));
  }

  private LazyMask mask(Function<Finding, RunLengthMask> pixels) {
    return tiled(
        (tile, mask) -> takenIn(tile).forEach(finding -> add(pixels.apply(finding), mask, tile)));
  }

  private LazyMask tiled(BiConsumer<Interval, Mask.Builder> painter) {
    return LazyMask.ofCells(
        new CellGrid(found.image.dimensionsAsLongArray(), new int[] {TILE, TILE, 1, 1, 1}),
        tile -> {
          Mask.Builder mask = Mask.builder(tile.dimensionsAsLongArray());
          painter.accept(tile, mask);
          return mask.build();
        });
  }

  private LazyMask confined(LazyMask mask) {
    return settings.area == null ? mask : mask.intersect(settings.area);
  }

  /** Returns a view of the searched image, in any type, with the wrong gains and offsets undone. */
  public LazyImage correct(LazyImage image) {
    LazyImage restored = corrects ? image.map(image.type, this::correct) : image;
    if (!settings.criteria().seeks(DefectKind.SATURATED)) {
      return restored;
    }
    // A hot pixel at full scale must not pass for a clipped one, whose fill is at least as bright.
    LazyMask flawed =
        confined(
            mask(
                finding ->
                    finding.kind() == DefectKind.SATURATED ? finding.corrected() : finding.lost()));
    return restored.map(
        image.type,
        block -> {
          flawed
              .in(block)
              .forEachRun(
                  (plane, y, x, length) -> {
                    for (int i = 0; i < length; i++) {
                      block.set(block.row(plane, y) + x + i, 0);
                    }
                  });
          return block;
        });
  }

  private SampleBlock correct(SampleBlock block) {
    for (int n = 0; n < Xyczt.planeCount(block); n++) {
      Interval plane = Xyczt.plane(block, n);
      int index = n;
      takenIn(plane)
          .filter(Finding::hasCorrectedPixels)
          .forEachOrdered(
              finding -> {
                Correction response = finding.correction(Xyczt.planeNumber(found.image, plane));
                Mask pixels =
                    add(finding.corrected(), Mask.builder(plane.dimensionsAsLongArray()), plane)
                        .build();
                (settings.area == null ? pixels : pixels.intersect(settings.area.in(plane)))
                    .forEachRun(
                        (only, y, start, length) -> {
                          for (int x = start, i = block.row(index, y) + start;
                              x < start + length;
                              x++, i++) {
                            block.set(
                                i,
                                response.restore(
                                    block.get(i), x + (int) plane.min(X), y + (int) plane.min(Y)));
                          }
                        });
              });
    }
    return block;
  }

  /** Returns the counts in words, such as "3 bad lines, 1 spot", or nothing if there are none. */
  public String summary() {
    return DefectKind.inWords(counts);
  }

  /** Returns sentences that the user should see, such as what was left. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>(found.notes());
    left.forEach((kind, count) -> notes.add(DefectKind.of(kind).leftAlone(count)));
    if (accepted + rejected > 0) {
      notes.add("Findings decided by hand: " + accepted + " accepted, " + rejected + " rejected.");
    }
    if (!unmatched.isEmpty()) {
      notes.add(
          ("This image lacks " + unmatched.size() + " of the findings that are accepted or")
              + (" rejected by name, such as " + Collections.min(unmatched) + "."));
    }
    return notes;
  }

  /** Returns the public report, which holds all findings in memory. */
  public DefectReport report() {
    return report(findings().collect(Collectors.toList()));
  }

  private DefectReport report(List<Finding> findings) {
    return DefectReport.of(
        found.image.dimensionsAsLongArray(),
        settings.criteria(),
        findings,
        found.notes(),
        this::takes);
  }
}
