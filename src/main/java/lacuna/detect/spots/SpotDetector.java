package lacuna.detect.spots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.OrderStatistics;
import lacuna.core.RunLengthMask;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectDetector;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;
import lacuna.detect.Finding;
import lacuna.detect.PlaneOperations;

/**
 * Finds spots and tracks, block by block. Each colour of a raw mosaic is searched as an image of
 * its own. {@link SpotNetworks} gives the score.
 */
public final class SpotDetector implements DefectDetector {
  /** The longest side of a block, which is that of the largest scenes in training. */
  private static final int BLOCK = 290;

  /** Naming the kind multiplies the odds by about 20, unless noise may have made the spot. */
  private static final float NAMED = 3;

  /** A longer spot is a track. If only spots are sought, it may be twice as long. */
  private static final int LONGEST_SPOT = 3;

  /** Where this share of a block is defective, hits hide each other, and it is searched again. */
  private static final double CROWDED = 0.005;

  /** In a narrower image, a pixel has too few neighbours to be judged by. */
  private static final int NARROWEST = 4;

  /** So many spots whose median significance is below this are a texture. */
  private static final int MANY = 40;

  private static final double BARELY = 10;

  /** Among the millions of pixels of a stack, noise alone comes close to this significance. */
  private static final float LEAST_SURE = 6.6f;

  /** Mirroring at the border turns a slope into a sharp ridge, of up to this significance. */
  private static final float LEAST_ON_BORDER = 25;

  private static final int MOST_PASSES = 3;

  /** The output from which a pixel is hidden from the next pass. */
  private static final float PLAIN = 3;

  @Override
  public void search(DefectWindow window) {
    DefectCriteria criteria = window.criteria;
    boolean spots = criteria.seeks(DefectKind.SPOTS) && (window.isMean() || !criteria.fixed);
    boolean tracks = criteria.seeks(DefectKind.TRACKS) && !window.isMean();
    if (!(spots || tracks) || Math.min(window.width, window.height) < NARROWEST) {
      return;
    }
    float bias =
        criteria.names(DefectKind.SPOTS) || (tracks && criteria.names(DefectKind.TRACKS))
            ? NAMED
            : 0;
    int period = window.period();
    for (int phase = 0; phase < period * period; phase++) {
      List<Spot> found = Spot.group(judge(window, period, phase, bias), bias);
      for (Spot spot : found) {
        spot.logOdds = SpotNetworks.trained().logOdds(spot);
      }
      found = Spot.joinTouching(found);
      doubtTexture(found);
      for (Spot spot : found) {
        boolean canBeTrack = tracks && spot.peak.height > 0 && spot.pixels.size() > 1;
        boolean canBeSpot = spots && spot.length <= (tracks ? 1 : 2) * LONGEST_SPOT;
        if (canBeSpot || canBeTrack) {
          boolean named =
              (canBeSpot && criteria.names(DefectKind.SPOTS))
                  || (canBeTrack && criteria.names(DefectKind.TRACKS));
          report(
              window, spot, canBeSpot ? DefectKind.SPOTS : DefectKind.TRACKS, named, period, phase);
        }
      }
    }
  }

  /**
   * Spots raise each other's scores, which is right for a shower of hits. But where many wide ones
   * barely stand out from what is around them, they are the texture of a speckled specimen.
   */
  private static void doubtTexture(List<Spot> spots) {
    OrderStatistics significances = new OrderStatistics();
    for (Spot spot : spots) {
      if (spot.logOdds > 0 && spot.pixels.size() > 2) {
        significances.add(spot.peak.significance);
      }
    }
    boolean speckled = significances.count() >= MANY && significances.median() < BARELY;
    for (Spot spot : spots) {
      spot.logOdds =
          speckled && spot.peak.significance < 2 * BARELY
              ? Math.min(0, spot.logOdds)
              : spot.logOdds;
    }
  }

  private static void report(
      DefectWindow window, Spot spot, DefectKind kind, boolean named, int period, int phase) {
    int x = period * spot.peak.x + phase % period;
    int y = period * spot.peak.y + phase / period;
    RunLengthMask.Builder pixels = window.mask();
    int steady = 0;
    for (JudgedPixel pixel : spot.pixels) {
      int column = period * pixel.x + phase % period;
      int row = period * pixel.y + phase / period;
      boolean isSteady = window.isSteady(pixel.height, column, row);
      if (isSteady || pixel.height / spot.peak.height > 0.5) {
        pixels.add(row, column, column + 1);
      }
      steady += isSteady ? 1 : 0;
    }
    if (steady == 0) {
      return;
    }
    boolean onBorder =
        Math.min(Math.min(x, window.width - 1 - x), Math.min(y, window.height - 1 - y)) < period;
    // A ring's grains have no upper bound, so the tallest are doubtful however sharp they are.
    boolean doubtful =
        (spot.peak.isGrain && kind == DefectKind.SPOTS)
            || (spot.peak.significance < LEAST_SURE && !spot.peak.beyondNoise)
            || (onBorder && spot.pixels.size() > 2 && spot.peak.significance < LEAST_ON_BORDER);
    double logOdds =
        (doubtful ? Math.min(0, spot.logOdds) : spot.logOdds)
            + (named && spot.peak.beyondNoise ? NAMED : 0);
    String reason =
        (window.isMean() ? "In the mean of the planes it is " : "It is ")
            + Math.min(999_999, Math.round(spot.peak.significance))
            + (spot.peak.height > 0 ? " times the noise above" : " times the noise below")
            + (logOdds > 0
                ? " its surroundings, and sharper than the scene."
                : " its surroundings, but the scene may hold the like.");
    window.report(
        new Finding.Builder(kind, pixels.build(), DefectCriteria.logistic(logOdds), reason)
            .strongestAt(x, y));
  }

  /** Returns the judged pixels of one phase of a mosaic, at their positions in that phase. */
  private static List<JudgedPixel> judge(DefectWindow window, int period, int phase, float bias) {
    float[][] plane = phaseOf(window.values, period, phase);
    int width = plane[0].length;
    int columns = (width - 1) / BLOCK + 1;
    int rows = (plane.length - 1) / BLOCK + 1;
    int[][] adjacent = window.isMean() ? new int[0][] : adjacent(window);
    JudgedPixel[][] found = new JudgedPixel[columns * rows][];
    window.pool.each(
        found.length,
        (k, worker) -> {
          int left = width * (k % columns) / columns - SpotBlock.BORDER;
          int top = plane.length * (k / columns) / rows - SpotBlock.BORDER;
          int right = width * (k % columns + 1) / columns + SpotBlock.BORDER;
          int bottom = plane.length * (k / columns + 1) / rows + SpotBlock.BORDER;
          float[][] block = MirroredBlock.cut(plane, left, top, right - left, bottom - top);
          float[][][] others = new float[adjacent.length > 0 ? 2 : 0][][];
          for (int t = 0; t < others.length; t++) {
            int[] picture = adjacent[t % adjacent.length];
            float[][] all =
                window.source.read(
                    picture, period * left, period * top, period * right, period * bottom);
            others[t] = phaseOf(all, period, phase);
            if (window.hasErasedPixels()) {
              hideLike(block, others[t]);
            }
          }
          found[k] = judgeRepeatedly(block, others, bias).toArray(new JudgedPixel[0]);
          for (JudgedPixel pixel : found[k]) {
            pixel.x += left;
            pixel.y += top;
          }
        });
    List<JudgedPixel> pixels = new ArrayList<>();
    for (JudgedPixel[] some : found) {
      pixels.addAll(Arrays.asList(some));
    }
    return pixels;
  }

  /**
   * Returns the two nearest pictures or, at an end of a sequence that changes fast, the nearest.
   */
  private static int[][] adjacent(DefectWindow window) {
    int[][] two = window.groups.nearby(window.picture(), 2);
    boolean inside =
        window.groups.has(window.picture(), -1) && window.groups.has(window.picture(), 1);
    if (inside || two.length < 2) {
      return two;
    }
    int y = window.height / 2;
    float[] own = window.values[y];
    float[] next = window.source.readRows(two[0], y, y + 1)[0];
    float[] beyond = window.source.readRows(two[1], y, y + 1)[0];
    double fromNext = PlaneOperations.over(0, own.length, x -> Math.abs(own[x] - next[x])).at(0.75);
    double fromBoth =
        PlaneOperations.over(0, own.length, x -> Math.abs(own[x] - (next[x] + beyond[x]) / 2))
            .at(0.75);
    return fromNext < fromBoth ? new int[][] {two[0]} : two;
  }

  /** Judges a block and, while it is crowded, again without the defects that have been found. */
  private static List<JudgedPixel> judgeRepeatedly(
      float[][] block, float[][][] adjacent, float bias) {
    List<JudgedPixel> all = new ArrayList<>();
    int area = (block.length - 2 * SpotBlock.BORDER) * (block[0].length - 2 * SpotBlock.BORDER);
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      List<JudgedPixel> pixels =
          new SpotJudge(new SpotBlock(block, adjacent), SpotNetworks.trained().ofPixels, bias)
              .pixels();
      all.addAll(pixels);
      int sure = 0;
      for (JudgedPixel pixel : pixels) {
        if (pixel.output > PLAIN) {
          block[pixel.y][pixel.x] = Float.NaN;
          sure++;
        }
      }
      if (sure <= CROWDED * area) {
        break;
      }
    }
    return all;
  }

  private static void hideLike(float[][] model, float[][] block) {
    for (int y = 0; y < block.length; y++) {
      hideLike(model[y], block[y]);
    }
  }

  /** Zero times NaN is NaN. */
  private static void hideLike(float[] model, float[] row) {
    for (int x = 0; x < row.length; x++) {
      row[x] += 0 * model[x];
    }
  }

  private static float[][] phaseOf(float[][] rows, int period, int phase) {
    if (period == 1) {
      return rows;
    }
    int left = phase % period;
    int top = phase / period;
    return PlaneOperations.tabulate(
        (rows[0].length - left + period - 1) / period,
        (rows.length - top + period - 1) / period,
        (x, y) -> rows[period * y + top][period * x + left]);
  }
}
