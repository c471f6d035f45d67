package lacuna.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoublePredicate;
import lacuna.solver.Run;
import lacuna.solver.grid.Runs;
import lacuna.solver.grid.Team;

/** Searches planes for defects, a band of rows at a time. */
public final class Detector {
  private static final int BAND = 512;

  /** The factor by which the threshold falls for a pixel at full scale in every channel. */
  private static final double AT_FULL_SCALE = 4;

  /** The same for a pixel at zero, or at full scale in only some channels, as real ones can be. */
  private static final double AT_A_LIMIT = 2;

  private final Criteria criteria;
  private final DoublePredicate isInvalid;

  /** Creates a detector that also flags every pixel whose value passes a test. */
  public Detector(Criteria criteria, DoublePredicate isInvalid) {
    this.criteria = criteria;
    this.isInvalid = isInvalid;
  }

  /**
   * Searches groups of planes. The planes of a group are the colours of one picture, and a defect
   * in one is a defect in all.
   *
   * @return a mask of one plane for each group
   */
  public List<Runs> search(Planes planes, int[][] groups, Run run) {
    int bands = (planes.height() + BAND - 1) / BAND;
    Runs[] parts = new Runs[groups.length * bands];
    AtomicInteger done = new AtomicInteger();
    Team team = run.team();
    team.each(
        parts.length,
        (i, worker) -> {
          parts[i] = band(planes, groups[i / bands], i % bands * BAND, team);
          run.progress((double) done.incrementAndGet() / parts.length);
        });
    List<Runs> masks = new ArrayList<>();
    for (int i = 0; i < parts.length; i += bands) {
      Runs mask = parts[i];
      for (int k = 1; k < bands; k++) {
        mask = mask.union(parts[i + k]);
      }
      masks.add(mask);
    }
    return masks;
  }

  private Runs band(Planes planes, int[] group, int top, Team team) {
    int margin = Criteria.margin(criteria.largestCluster, criteria.shortestLine);
    int from = Math.max(0, top - margin);
    int to = Math.min(planes.height(), top + BAND + margin);
    List<Tile> tiles = new ArrayList<>();
    for (int plane : group) {
      tiles.add(new Tile(planes.rows(plane, from, to)));
    }
    boolean[][] white = fullScaleInAll(tiles);
    Runs.Builder mask = new Runs.Builder(planes.width(), planes.height());
    for (Tile tile : tiles) {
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

  private boolean[][] fullScaleInAll(List<Tile> tiles) {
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

  private void search(Tile tile, boolean[][] white, Team team) {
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
      Tile columns = tile.transposed();
      for (Tile lines : new Tile[] {tile, columns}) {
        new StuckLines(lines, criteria).find();
        lines.erase();
        new OffsetLines(lines, criteria, quantum).find(team);
      }
      tile.adopt(columns);
      tile.erase();
    }
    if (criteria.largestCluster > 0) {
      Field suspicion =
          (x, y) ->
              white[y][x] ? AT_FULL_SCALE : criteria.isAtLimit(tile.values[y][x]) ? AT_A_LIMIT : 1;
      new Spots(tile, criteria, quantum, suspicion).find(team);
    }
  }
}
