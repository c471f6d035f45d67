package lacuna.solver.longrange;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Finds the places whose surroundings are most like a tile's. It scores every translation within
 * reach at a low resolution, and refines the best local minima at the full one.
 */
final class TileMatcher {
  /** What a window needs around a match, beyond the pixels that are read at full resolution. */
  static final int CLEARANCE = 17;

  /** Turned and mirrored matches are seven times as many, and are sought only this far at most. */
  private static final int TURNED_REACH = 64;

  private static final int STRIP = 1024;

  /** A source may be this useless on average over the tile. */
  private static final float MOST_GAPS = 0.15f;

  private final SearchWindow window;
  private final int width;
  private final int reach;
  private final float[] scores;
  private final float[] line = new float[STRIP];
  private final float[] sums = new float[STRIP];
  private final float[] squares = new float[STRIP];

  /** How many seeds a search keeps, and a distance that so many of them are known to beat. */
  private int seedCount;

  private double worstSeed;

  TileMatcher(SearchWindow window, int reach) {
    this.window = window;
    this.reach = reach;
    width = window.shape.size[0];
    scores = new float[window.levels[1].count];
  }

  /**
   * Returns up to so many matches, the best first.
   *
   * @param few a small sample of the surroundings, for the search
   * @param more a larger one, for the refinement
   */
  List<TileMatch> find(TileContext few, TileContext more, int most) {
    TileContext.Weights tile = few.around;
    int margin = Math.max(HoleTile.SPREAD, tile.radius);
    int level = tile.deviation < 12 ? 1 : tile.deviation < 30 ? 2 : 3;
    List<TileMatch> seeds = new ArrayList<>();
    seedCount = 3 * most / 2;
    worstSeed = Float.POSITIVE_INFINITY;
    for (int orientation = 0; orientation < TileMatch.ORIENTATIONS; orientation++) {
      search(few, orientation, level, margin, seeds);
    }
    keepBest(seeds, seedCount);
    for (int plane = 1; plane < window.shape.size[2]; plane++) {
      seeds.add(new TileMatch(0, plane * window.shape.stride[2] + tile.y * width + tile.x, 0));
    }
    int[][] offsets = more.offsets(width);
    float[] own = new float[more.count];
    for (int k = 0; k < own.length; k++) {
      own[k] = window.grey[tile.y * width + tile.x + offsets[0][k]];
    }
    Map<Integer, TileMatch> refined = new TreeMap<>();
    for (TileMatch seed : seeds) {
      if (isSource(seed.centre, margin)) {
        TileMatch match = descend(seed, own, more.weights, offsets[seed.orientation], margin);
        refined.put(match.centre * TileMatch.ORIENTATIONS + match.orientation, match);
      }
    }
    List<TileMatch> matches = new ArrayList<>(refined.values());
    keepBest(matches, most);
    return matches;
  }

  private static void keepBest(List<TileMatch> matches, int most) {
    matches.sort(Comparator.comparingDouble(match -> match.distance));
    matches.subList(Math.min(most, matches.size()), matches.size()).clear();
  }

  private void addSeed(TileMatch seed, List<TileMatch> seeds) {
    seeds.add(seed);
    if (seeds.size() == 2 * seedCount) {
      keepBest(seeds, seedCount);
      worstSeed = seeds.get(seedCount - 1).distance;
    }
  }

  private boolean isSource(int centre, int margin) {
    int x = centre % width;
    int y = window.shape.coordinate(centre, 1);
    return Math.min(x, y) >= margin
        && x + margin < width
        && y + margin < window.shape.size[1]
        && window.isInImage(x, y)
        && window.gaps[centre] <= MOST_GAPS;
  }

  /** Adds the local minima of the distance over the translations at one level. */
  private void search(
      TileContext context, int orientation, int level, int margin, List<TileMatch> seeds) {
    TileContext.Weights tile = context.around;
    int cell = 1 << level;
    int coarseWidth = window.levels[level].size[0];
    int[] from = new int[2];
    int[] to = new int[2];
    int distance = orientation == 0 ? reach : TURNED_REACH * reach / LongRangePredictor.REACH;
    for (int axis = 0; axis < 2; axis++) {
      int centre = axis == 0 ? tile.x : tile.y;
      int clear = margin + 2 * cell;
      from[axis] = Math.max(Math.max(clear, window.imageStart(axis)), centre - distance) >> level;
      to[axis] =
          Math.min(
                  Math.min(window.shape.size[axis] - clear, window.imageEnd(axis)),
                  centre + distance)
              >> level;
    }
    int[] offsets = new int[context.count];
    float[] own = new float[context.count];
    for (int k = 0; k < own.length; k++) {
      int dx = (context.dx[k] + cell / 2) >> level;
      int dy = (context.dy[k] + cell / 2) >> level;
      offsets[k] = TileMatch.offset(orientation, dx, dy, coarseWidth);
      own[k] =
          window.pyramid[level][((tile.y >> level) + dy) * coarseWidth + (tile.x >> level) + dx];
    }
    int end = (to[1] - 1) * coarseWidth + to[0];
    for (int start = from[1] * coarseWidth + from[0]; start < end; start += STRIP) {
      score(
          window.pyramid[level],
          start,
          Math.min(STRIP, end - start),
          own,
          context.weights,
          offsets);
    }
    // The tile's centre lies somewhere in its cell, and a match's at the same place, turned.
    int within =
        TileMatch.offset(
            orientation, 2 * (tile.x % cell) - cell + 1, 2 * (tile.y % cell) - cell + 1, width);
    within = (within + (cell - 1) * (width + 1)) / 2;
    for (int y = from[1] + 1; y < to[1] - 1; y++) {
      for (int x = from[0] + 1, i = y * coarseWidth + x; x < to[0] - 1; x++, i++) {
        if (scores[i] < worstSeed
            && isLeast(i, 1)
            && isLeast(i, coarseWidth)
            && isLeast(i, coarseWidth - 1)
            && isLeast(i, coarseWidth + 1)) {
          int centre = (y * width + x) * cell + within;
          if (window.gaps[centre] <= MOST_GAPS) {
            addSeed(new TileMatch(orientation, centre, scores[i]), seeds);
          }
        }
      }
    }
  }

  private boolean isLeast(int index, int step) {
    return scores[index] < scores[index - step] && scores[index] <= scores[index + step];
  }

  private void score(
      float[] image, int start, int length, float[] own, float[] weights, int[] offsets) {
    Arrays.fill(sums, 0);
    Arrays.fill(squares, 0);
    for (int k = 0; k < own.length; k++) {
      System.arraycopy(image, start + offsets[k], line, 0, length);
      accumulate(line, own[k], weights[k], sums, squares, length);
    }
    for (int i = 0; i < length; i++) {
      scores[start + i] = squares[i] - sums[i] * sums[i];
    }
  }

  private static void accumulate(
      float[] line, float own, float weight, float[] sums, float[] squares, int length) {
    for (int i = 0; i < length; i++) {
      float difference = line[i] - own;
      sums[i] += weight * difference;
      squares[i] += weight * difference * difference;
    }
  }

  /** Moves a match a pixel at a time for as long as that brings it closer. */
  private TileMatch descend(
      TileMatch seed, float[] own, float[] weights, int[] offsets, int margin) {
    int best = seed.centre;
    float least = distance(best, own, weights, offsets);
    for (int turn = 0, failures = 0; turn < 12 && failures < 4; turn++) {
      int step = (turn % 2 == 0 ? 1 : width) * (turn % 4 < 2 ? 1 : -1);
      failures++;
      for (int moves = 0; moves < 4 && isSource(best + step, margin); moves++) {
        float distance = distance(best + step, own, weights, offsets);
        if (distance >= least) {
          break;
        }
        least = distance;
        best += step;
        failures = 1;
      }
    }
    return new TileMatch(seed.orientation, best, least);
  }

  private float distance(int centre, float[] own, float[] weights, int[] offsets) {
    float[] grey = window.grey;
    float sum = 0;
    float square = 0;
    for (int k = 0; k < own.length; k++) {
      float difference = grey[centre + offsets[k]] - own[k];
      sum += weights[k] * difference;
      square += weights[k] * difference * difference;
    }
    return square - sum * sum;
  }
}
