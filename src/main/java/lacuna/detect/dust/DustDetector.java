package lacuna.detect.dust;

import java.util.List;
import lacuna.core.OrderStatistics;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.detect.Correction;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectKind;
import lacuna.detect.Finding;
import lacuna.detect.PlaneGroups;
import lacuna.detect.PlaneOperations;
import lacuna.detect.WindowSource;
import lacuna.detect.dust.SceneDrift.FramePair;

/**
 * Finds specks, fibres and their shadows, which stay while the scene moves. They are sure only if
 * the whole scene drifts past them: where just some things move, the others may be part of it.
 */
public final class DustDetector {
  private static final int FEWEST_FRAMES = 4;

  /** What to tell a user who asks for dust where none can be found. */
  public static final String NEEDS =
      "Dust can be told from the scene only in a film of "
          + FEWEST_FRAMES
          + " frames or more in which the scene moves.";

  private static final int MOST_FRAMES = 32;

  /** The frames are binned until together they have at most this many pixels. */
  private static final int MOST_PIXELS = 6 << 20;

  /** Larger frames are mosaics, in which dust has no one place. */
  private static final long LARGEST_SENSOR = 1 << 26;

  /** Under a speck that lets less than this share through, the data counts as lost. */
  private static final double OPAQUE = 0.4;

  /** Frames that correlate more show a still scene. Those that correlate less show another. */
  private static final double STILL = 0.9;

  private static final double CHANGED = 0.5;

  /** In a scene that is still on the whole, things move over at least this share of the pixels. */
  private static final double LEAST_MOVING = 0.005;

  private final WindowSource image;
  private final PlaneGroups groups;
  private final DefectCriteria criteria;
  private final RunLengthMask flaws;
  private final boolean named;

  /** Prepares for an image, whose camera has some flaws that are to be ignored. */
  public DustDetector(
      WindowSource image, PlaneGroups groups, DefectCriteria criteria, RunLengthMask flaws) {
    this.image = image;
    this.groups = groups;
    this.criteria = criteria;
    this.flaws = flaws;
    named = criteria.names(DefectKind.DUST);
  }

  /** Adds the findings in the films of a separate channel, and returns whether any scene moves. */
  public boolean search(int channel, List<Finding> findings, RunContext run) {
    boolean moves = false;
    boolean possible =
        groups.sequenceLength >= FEWEST_FRAMES
            && Math.min(image.width, image.height) >= 32
            && (named || (long) image.width * image.height <= LARGEST_SENSOR);
    for (int index = 0; possible && index < groups.planesPerChannel(); index++) {
      int[] first = groups.picture(channel, index);
      if (groups.position(first) == 0) {
        moves |= search(first, findings, run.pool());
        run.progress((index + 1.0) / groups.planesPerChannel());
      }
    }
    return moves;
  }

  /** Searches the film that begins with a picture, and returns whether its scene moves. */
  private boolean search(int[] first, List<Finding> findings, WorkerPool pool) {
    int length = groups.sequenceLength;
    double likeness =
        PlaneOperations.over(
                1,
                4,
                k ->
                    PlaneOperations.likeness(
                        image,
                        groups.moved(first, k / 3),
                        groups.moved(first, k == 2 ? length / 2 : length - 1 - k / 3)))
            .at(0);
    if (!(likeness < STILL || named)) {
      return false;
    }
    int count = Math.min(MOST_FRAMES, length);
    int bin = (int) Math.ceil(Math.sqrt((double) image.width * image.height * count / MOST_PIXELS));
    FilmSample film =
        new FilmSample(image, groups, first, count, (length - 1.0) / (count - 1), bin, flaws, pool);
    if (film.frames.length < FEWEST_FRAMES) {
      return false;
    }
    List<FramePair> pairs = new SceneDrift(film.frames).pairs(pool);
    if (pairs.isEmpty() && length >= 2 * count) {
      // Frames that are spread over a long film may no longer overlap.
      FilmSample start = new FilmSample(image, groups, first, count, 1, bin, flaws, pool);
      pairs =
          start.frames.length < FEWEST_FRAMES ? pairs : new SceneDrift(start.frames).pairs(pool);
      film = pairs.isEmpty() ? film : start;
    }
    if (!pairs.isEmpty() || named || (likeness < CHANGED && isMostlyBackground(film.frames))) {
      FlatFieldEstimate flat = new FlatFieldEstimate(film.frames, pairs, pool);
      // Where much of the picture stands still, or nothing moves, that is the scene.
      boolean still = pairs.isEmpty() && !(likeness < STILL) && flat.movingShare < LEAST_MOVING;
      if (still
          || flat.shadows.pixels()
              > (pairs.isEmpty() ? 0.12 : 0.4) * flat.field.length * flat.field[0].length) {
        return false;
      }
      report(film, flat, findings);
    }
    return true;
  }

  /** Returns whether dark things move over an even, bright ground, as in a bright-field film. */
  private static boolean isMostlyBackground(float[][][] frames) {
    OrderStatistics values = PlaneOperations.statistics(frames[frames.length / 2]);
    return values.at(0.98) - values.median() < 0.5 * (values.median() - values.at(0.02));
  }

  private void report(FilmSample film, FlatFieldEstimate flat, List<Finding> findings) {
    List<RunLengthMask> shadows = flat.parts;
    boolean[] sure = new boolean[shadows.size()];

    long surePixels = 0;
    for (int k = 0; k < sure.length; k++) {

      sure[k] = flat.isCertain(shadows.get(k));
      surePixels += sure[k] ? shadows.get(k).pixels() : 0;
    }
    // Where much is doubtful, the scene does not move as one, and the rest is doubtful too.
    boolean movesAsOne = 3 * surePixels >= 2 * flat.shadows.pixels();
    Correction correction = Correction.ofLogarithm(1, flat.field, film.bin);
    for (int k = 0; k < sure.length; k++) {
      RunLengthMask shadow = shadows.get(k);
      RunLengthMask dark =
          PlaneOperations.within(shadow, (x, y) -> flat.field[y][x] < Math.log(OPAQUE));
      RunLengthMask pixels = PlaneOperations.enlarged(shadow, film.bin, image);
      RunLengthMask opaque =
          PlaneOperations.enlarged(StencilShape.disc(1).dilate(dark), film.bin, image);
      boolean doubtful = !(sure[k] && movesAsOne);
      findings.add(
          new Finding.Builder(
                  DefectKind.DUST,
                  pixels,
                  criteria.score(DefectKind.DUST, flat.evidence(shadow), doubtful),
                  doubtful
                      ? "It stays dark while other things move, but may be part of the scene."
                      : "It stays dark while the scene drifts past.")
              .correcting(pixels.minus(opaque), correction)
              .in(film.planesOf(flat.spans.get(k), shadow, flat.field), groups, criteria));
    }
  }
}
