package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoublePredicate;
import lacuna.core.PlaneFunction;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.region.PlaneSource;

/** Searches planes for defects, a band of rows at a time. */
public final class PlaneDefectSearch {
  private static final int BAND = 512;

  /** The factor by which the threshold falls for a pixel at full scale in every channel. */
  private static final double AT_FULL_SCALE = 4;

  /** The same for a pixel at zero, or at full scale in only some channels, as real ones can be. */
  private static final double AT_A_LIMIT = 2;

  private final DefectCriteria criteria;
  private final DoublePredicate isInvalid;

  /** Creates a detector that also flags every pixel whose value passes a test. */
  public PlaneDefectSearch(DefectCriteria criteria, DoublePredicate isInvalid) {
    this.criteria = criteria;
    this.isInvalid = isInvalid;
  }

  /**
   * Searches groups of planes. The planes of a group are the colours of one picture, and a defect
   * in one is a defect in all.
   *
   * @return a mask of one plane for each group
   */
  public List<RunLengthMask> search(PlaneSource planes, int[][] groups, RunContext run) {
    int bands = (planes.height() + BAND - 1) / BAND;
    RunLengthMask[] parts = new RunLengthMask[groups.length * bands];
    AtomicInteger done = new AtomicInteger();
    WorkerPool team = run.team();
    team.each(
        parts.length,
        (i, worker) -> {
          parts[i] = band(planes, groups[i / bands], i % bands * BAND, team);
          run.progress((double) done.incrementAndGet() / parts.length);
        });
    List<RunLengthMask> masks = new ArrayList<>();
    for (int i = 0; i < parts.length; i += bands) {
      RunLengthMask mask = parts[i];
      for (int k = 1; k < bands; k++) {
        mask = mask.union(parts[i + k]);
      }
      masks.add(mask);
    }
    return masks;
  }

  private RunLengthMask band(PlaneSource planes, int[] group, int top, WorkerPool team) {
    int margin = DefectCriteria.margin(criteria.largestCluster, criteria.shortestLine);
    int from = Math.max(0, top - margin);
    int to = Math.min(planes.height(), top + BAND + margin);
    List<SearchBand> tiles = new ArrayList<>();
    for (int plane : group) {
      tiles.add(new SearchBand(planes.rows(plane, from, to)));
    }
    boolean[][] white = fullScaleInAll(tiles);
    RunLengthMask.Builder mask = new RunLengthMask.Builder(planes.width(), planes.height());
    for (SearchBand tile : tiles) {
      search(tile, white, team);
      for (int y = top; y < Math.min(planes.height(), top + BAND); y++) {
        for (int x = 0; x < tile.width; x++) {
          if (tile.found[y - from][x]) {
            mask.add(y, x, x + 1);
          }
        }
      }
    }
    return mask.build();
  }

  private boolean[][] fullScaleInAll(List<SearchBand> tiles) {
    boolean[][] all = new boolean[tiles.get(0).height][tiles.get(0).width];
    for (int k = 0; k < tiles.size(); k++) {
      for (int y = 0; y < all.length; y++) {
        double[] row = tiles.get(k).values[y];
        for (int x = 0; x < row.length; x++) {
          all[y][x] = (k == 0 || all[y][x]) && row[x] == criteria.limits.high();
        }
      }
    }
    return all;
  }

  private void search(SearchBand tile, boolean[][] white, WorkerPool team) {
    for (int y = 0; y < tile.height; y++) {
      for (int x = 0; x < tile.width; x++) {
        tile.found[y][x] = isInvalid.test(tile.values[y][x]);
      }
    }
    tile.erase();
    if (criteria.shortestLine + criteria.largestCluster == 0) {
      return;
    }
    double quantum = tile.quantum(criteria.step);
    if (criteria.shortestLine > 0) {
      SearchBand columns = tile.transposed();
      for (SearchBand lines : new SearchBand[] {tile, columns}) {
        new StuckLineDetector(lines, criteria).find();
        lines.erase();
        new OffsetLineDetector(lines, criteria, quantum).find(team);
      }
      tile.adopt(columns);
      tile.erase();
    }
    if (criteria.largestCluster > 0) {
      PlaneFunction suspicion =
          (x, y) ->
              white[y][x] ? AT_FULL_SCALE : criteria.isAtLimit(tile.values[y][x]) ? AT_A_LIMIT : 1;
      new HotPixelDetector(tile, criteria, quantum, suspicion).find(team);
    }
  }
}
