package lacuna.stripes;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an image has stripes, and finds their direction, from a bounded number of
 * windows. Stripes must show in a third of the windows in one direction, or very clearly in one.
 * Each plane is judged alone, for stripes that differ from plane to plane, and all together, for
 * faint ones that they share.
 */
public final class StripeSurvey {
  /** In a plane with a shorter side, stripes cannot be told from the specimen. */
  public static final int SHORTEST_SIDE = 32;

  /** The evidence that is needed if the user has named the direction, and if not. */
  private static final double GIVEN_GATE = 0.06;

  private static final double GATE = 0.4;

  /** The evidence that is needed to suggest, unasked, that an image has stripes. */
  private static final double HINT_GATE = 1;

  /** The evidence with which one window is enough, as where curtains hang below a single pore. */
  private static final double LONE_GATE = 1.5;

  /** Windows agree on a direction if they differ by up to so many degrees. */
  private static final double AGREEMENT = 2;

  /**
   * Wide stripes are sought in the means of squares of up to this side, if enough lines are left.
   */
  private static final int MOST_BINNING = 4;

  private static final int SHORTEST_BINNED = 192;

  private final StripeSource source;
  private final @Nullable StripeDirection given;
  private final double gate;
  private final int mostPlanes;
  private final int mostWindows;
  private final WorkerPool pool;
  private final IntensityScale[] scales;

  private StripeSurvey(
      StripeSource source, @Nullable StripeDirection given, boolean thorough, WorkerPool pool) {
    this.source = source;
    this.given = given;
    this.pool = pool;
    gate = !thorough ? HINT_GATE : given == null ? GATE : GIVEN_GATE;
    mostPlanes = thorough ? 6 : 1;
    mostWindows = thorough ? 4 : 1;
    scales = new IntensityScale[source.channels()];
  }

  /**
   * Surveys an image.
   *
   * @param angle the stripes' degrees from the vertical, or NaN to find them
   */
  public static StripeModel of(StripeSource source, double angle, RunContext run) {
    StripeDirection given = Double.isNaN(angle) ? null : new StripeDirection(angle);
    StripeSurvey survey = new StripeSurvey(source, given, true, run.pool());
    StripeModel best = survey.none();
    for (int channel = 0; channel < source.channels(); channel++) {
      StripeModel found = survey.search(channel);
      best = found.evidence > best.evidence ? found : best;
      run.progress((channel + 1.0) / source.channels());
    }
    return best;
  }

  /** Returns whether the middle of an image is plainly striped. This takes some milliseconds. */
  public static boolean looksStriped(LazyImage image) {
    StripeSource source = new StripeSource(image);
    try (WorkerPool pool = new WorkerPool(1, () -> false)) {
      StripeSurvey survey = new StripeSurvey(source, null, false, pool);
      int step = (source.channels() + 3) / 4;
      for (int channel = 0; channel < source.channels(); channel += step) {
        if (survey.search(channel).isStriped()) {
          return true;
        }
      }
    }
    return false;
  }

  private StripeModel none() {
    return new StripeModel(StripeDirection.VERTICAL, 0, 0, 1, scales);
  }

  private StripeModel search(int channel) {
    int side = Math.min(source.image.width(), source.image.height());
    if (side < SHORTEST_SIDE || source.image.type == SampleType.BOOL) {
      return none();
    }
    int[] planes = source.samplePlanes(channel, mostPlanes);
    List<List<double[][]>> raw = new ArrayList<>();
    for (LineBox box :
        boxes(SpectralRidge.SIDE, planes.length > 2 ? (mostWindows + 1) / 2 : mostWindows)) {
      raw.add(Arrays.stream(planes).mapToObj(plane -> read(plane, box)).collect(toList()));
    }
    IntensityScale scale = new IntensityScale(raw.stream().flatMap(List::stream).collect(toList()));
    scales[channel] = scale;
    List<List<ShearedTile>> places = new ArrayList<>();
    raw.forEach(
        place ->
            places.add(place.stream().map(rows -> ShearedTile.of(rows, scale)).collect(toList())));
    Optional<StripeModel> irregular = irregular(places, 1);
    // A repeating pattern is removed together with any irregular stripes in the same direction.
    Optional<StripeModel> found =
        repeating(places, scale)
            .filter(camera -> irregular.map(other -> other.angle() == camera.angle()).orElse(true));
    found = found.isPresent() ? found : irregular;
    for (int step = 2;
        step <= MOST_BINNING
            && side >= step * SHORTEST_BINNED
            && mostWindows > 1
            && !found.isPresent();
        step *= 2) {
      int binning = step;
      LineBox box = boxes(binning * SpectralRidge.SIDE, 1).get(0);
      List<ShearedTile> binned =
          Arrays.stream(planes)
              .mapToObj(plane -> ShearedTile.of(read(plane, box), scale).binned(binning))
              .collect(toList());
      found = irregular(singletonList(binned), binning);
    }
    return found.orElse(none());
  }

  /** Returns up to four windows of some side, spread over a plane, no two in the same lines. */
  private List<LineBox> boxes(int side, int most) {
    int width = Math.min(side, source.image.width());
    int height = Math.min(side, source.image.height());
    long room = (long) source.image.width() * source.image.height() / ((long) width * height);
    int count = (int) Math.min(most, room);
    List<LineBox> boxes = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      double x = (n + 0.5) / count;
      double y = ((count == 4 ? new int[] {1, 3, 0, 2}[n] : n) + 0.5) / count;
      boxes.add(
          new LineBox(
              (int) (x * (source.image.width() - width)),
              (int) (y * (source.image.height() - height)),
              width,
              height));
    }
    return boxes;
  }

  /** Reads a window. Since the direction is open, only what is flat in x and in y is left out. */
  private double[][] read(int plane, LineBox box) {
    pool.checkpoint();
    double[][] rows = source.read(plane, StripeDirection.VERTICAL, box, true);
    if (Arrays.stream(rows).anyMatch(RowGaps::hasGap)) {

      double[][] columns = source.read(plane, StripeDirection.HORIZONTAL, box.transposed(), true);
      for (int y = 0; y < box.height; y++) {
        for (int x = 0; x < box.width; x++) {
          rows[y][x] = Double.isNaN(rows[y][x]) ? columns[x][y] : rows[y][x];
        }
      }
    }
    return rows;
  }

  /** Looks for a camera's pattern along one axis. One along both is a colour mosaic's. */
  private Optional<StripeModel> repeating(List<List<ShearedTile>> places, IntensityScale scale) {
    List<StripeModel> votes = new ArrayList<>();
    for (List<ShearedTile> place : places) {
      ColumnPeriod columns = new ColumnPeriod(place, scale);
      ColumnPeriod rows =
          new ColumnPeriod(place.stream().map(ShearedTile::transposed).collect(toList()), scale);
      boolean upright = columns.visibility > rows.visibility;
      ColumnPeriod stronger = upright ? columns : rows;
      StripeDirection axis = upright ? StripeDirection.VERTICAL : StripeDirection.HORIZONTAL;
      if (stronger.visibility > Math.max(0.9 * gate, 5 * (upright ? rows : columns).visibility)
          && (given == null || given.angle == axis.angle)) {
        votes.add(new StripeModel(axis, stronger.visibility, stronger.period, 1, scales));
      }
    }
    return votes.stream()
        .filter(
            vote ->
                2
                        * votes.stream()
                            .filter(
                                other ->
                                    other.period == vote.period && other.angle() == vote.angle())
                            .count()
                    > places.size())
        .findFirst();
  }

  private Optional<StripeModel> irregular(List<List<ShearedTile>> places, int binning) {
    Optional<StripeModel> together = vote(places, binning);
    return together.isPresent() || places.get(0).size() == 1
        ? together
        : vote(
            places.stream()
                .flatMap(List::stream)
                .map(tile -> singletonList(tile))
                .collect(toList()),
            binning);
  }

  /** Lets each of some windows name a direction, and returns the best that enough agree on. */
  private Optional<StripeModel> vote(List<List<ShearedTile>> windows, int binning) {
    Vote[] votes = new Vote[windows.size()];
    pool.each(votes.length, (n, worker) -> votes[n] = bestVote(new SurveyWindow(windows.get(n))));
    List<Vote> clear =
        Arrays.stream(votes)
            .filter(vote -> vote.evidence > (binning > 1 ? 2 : 1) * gate)
            .collect(toList());
    List<StripeModel> agreed = new ArrayList<>();
    for (Vote vote : clear) {
      List<SpectralRidge> alike =
          clear.stream()
              .filter(other -> other.direction.degreesTo(vote.direction.angle) <= AGREEMENT)
              .map(other -> other.ridge)
              .collect(toList());
      if (3 * alike.size() >= votes.length || vote.evidence > LONE_GATE) {
        StripeDirection direction =
            given == null
                ? SpectralRidge.highest(
                    alike, angle -> vote.direction.degreesTo(angle) <= AGREEMENT)
                : given;
        agreed.add(new StripeModel(direction, vote.evidence, 0, binning, scales));
      }
    }
    return agreed.stream().max(Comparator.comparingDouble(model -> model.evidence));
  }

  private Vote bestVote(SurveyWindow window) {
    List<StripeDirection> directions = given == null ? window.ridge.peaks() : singletonList(given);
    Vote best = new Vote(window, directions.get(0));
    for (StripeDirection direction : directions.subList(1, directions.size())) {
      // Where a specimen's own lines make the highest ridge, stripes must be twice as clear.
      Vote other = new Vote(window, direction);
      best = other.evidence > Math.max(best.evidence, 2 * gate) ? other : best;
    }
    return best;
  }

  private static final class Vote {
    final SpectralRidge ridge;
    final StripeDirection direction;
    final double evidence;

    Vote(SurveyWindow window, StripeDirection direction) {
      ridge = window.ridge;
      this.direction = direction;
      evidence = window.evidence(direction);
    }
  }
}
