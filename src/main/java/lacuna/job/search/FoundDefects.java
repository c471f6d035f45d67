package lacuna.job.search;

import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import lacuna.core.RunLengthMask;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectSurvey;
import lacuna.detect.Finding;
import lacuna.image.LazyImage;
import lacuna.image.Xyczt;
import lacuna.job.mask.ColourAxes;
import lacuna.job.mask.ImageShapes;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.job.task.Pass;
import lacuna.region.AxisLayout;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.Intervals;

/**
 * Searches an image for defects, and holds all findings, including those too doubtful to be
 * repaired.
 *
 * <p>The search first surveys the whole image, and then examines it tile by tile. The findings are
 * kept in numbered groups. Group 0 has those of the survey, which lie in many planes. Each further
 * group has those of one tile, and is read from the journal when it is needed.
 */
public final class FoundDefects {
  private static final int FINDINGS = 0;
  private static final int BOUNDS = 1;

  /** The share of a search's time that its survey takes, roughly. */
  private static final double SURVEY_SHARE = 0.15;

  final Interval image;

  /** How many of the image's channels a user sees as one: 3 for RGB, else 1. */
  final int colours;

  private final DefectSurvey survey;
  private final Pass<Boolean> tiles;

  /** The tiles that have findings, by the number of each plane that they lie in. */
  private final Map<Integer, List<Integer>> tilesByPlane = new HashMap<>();

  /** The rectangle around each such tile's findings. */
  private final Map<Integer, Interval> bounds = new HashMap<>();

  /** Searches an image, whose indexed colour must have been expanded. */
  public FoundDefects(LazyImage source, SearchSettings settings, JobContext context) {
    image = new FinalInterval(source);
    colours = ImageShapes.colours(source);
    ColourAxes axes = new ColourAxes(source);
    RandomAccessibleInterval<? extends RealType<?>> pixels = axes.view(source.pixels());
    DefectCriteria criteria = settings.wholeCriteria();
    AxisLayout layout = new AxisLayout(pixels.dimensionsAsLongArray(), axes.layout());
    boolean colour = ImageShapes.colours(source) > 1;
    JobContext first = context.part(0, SURVEY_SHARE);
    survey =
        first.once(
            "defect-survey",
            () ->
                Monitors.run(
                    first.threads,
                    first.monitor,
                    run -> new DefectSurvey(pixels, layout, colour, criteria, run)));
    tiles =
        context
            .part(SURVEY_SHARE, 1)
            .run(
                "search",
                survey.tiles(),
                2 * survey.bytesPerTile(),
                item ->
                    keep(
                        item,
                        Monitors.run(
                            item.threads,
                            item.monitor,
                            run -> survey.search(item.index, pixels, run))),
                Boolean::logicalOr);
    for (int tile = 0; tile < survey.tiles(); tile++) {
      Optional<long[]> box = tiles.part(tile, BOUNDS, long[].class);
      if (box.isPresent()) {
        bounds.put(tile, Intervals.createMinMax(box.get()));
        for (int plane : survey.planes(tile)) {
          tilesByPlane.computeIfAbsent(plane, key -> new ArrayList<>()).add(tile);
        }
      }
    }
  }

  /**
   * Returns the camera's defects, from a film whose frames are images of any scenes that it took.
   */
  public static List<Finding> ofCamera(
      LazyImage film, SearchSettings settings, JobContext context) {
    ColourAxes axes = new ColourAxes(film);
    RandomAccessibleInterval<? extends RealType<?>> pixels = axes.view(film.pixels());
    AxisLayout layout = new AxisLayout(pixels.dimensionsAsLongArray(), axes.layout());
    return Monitors.run(
        context.threads,
        context.monitor,
        run ->
            DefectSurvey.cameraFlaws(
                pixels, layout, ImageShapes.colours(film) > 1, settings.wholeCriteria(), run));
  }

  private static boolean keep(Pass.Item item, List<Finding> findings) {
    Optional<Interval> box =
        findings.stream().map(finding -> around(finding.pixels())).reduce(Intervals::union);
    if (box.isPresent()) {
      item.keep(FINDINGS, findings.toArray(new Finding[0]));
      item.keep(
          BOUNDS,
          new long[] {box.get().min(X), box.get().min(Y), box.get().max(X), box.get().max(Y)});
    }
    return box.isPresent();
  }

  /** Returns the rectangle around the pixels of a mask of one plane, which has at least one. */
  public static Interval around(RunLengthMask pixels) {
    int left = Integer.MAX_VALUE;
    int right = 0;
    for (int run = 0; run < pixels.count(); run++) {
      left = Math.min(left, pixels.start(run));
      right = Math.max(right, pixels.end(run) - 1);
    }
    return Intervals.createMinMax(left, pixels.row(0), right, pixels.row(pixels.count() - 1));
  }

  /** Returns the channel, slice and frame of a finding's first plane, as ImageJ counts them. */
  public int[] position(Finding finding) {
    Interval plane = Xyczt.plane(image, finding.firstPlane());
    return new int[] {
      (int) plane.min(Xyczt.C) / colours + 1,
      (int) plane.min(Xyczt.Z) + 1,
      (int) plane.min(Xyczt.T) + 1
    };
  }

  int groups() {
    return 1 + survey.tiles();
  }

  List<Finding> group(int group) {
    return group == 0
        ? survey.findings()
        : Arrays.asList(tiles.part(group - 1, FINDINGS, Finding[].class).orElse(new Finding[0]));
  }

  /** Returns the groups that may have findings in a part of one plane. */
  IntStream groupsIn(Interval part) {
    Interval rectangle = Intervals.createMinMax(part.min(X), part.min(Y), part.max(X), part.max(Y));
    return IntStream.concat(
        IntStream.of(0),
        tilesByPlane.getOrDefault(Xyczt.planeNumber(image, part), Collections.emptyList()).stream()
            .filter(
                tile ->
                    !Intervals.isEmpty(
                        Intervals.intersect(rectangle, Objects.requireNonNull(bounds.get(tile)))))
            .mapToInt(tile -> tile + 1));
  }

  List<String> notes() {
    return survey.notes();
  }
}
