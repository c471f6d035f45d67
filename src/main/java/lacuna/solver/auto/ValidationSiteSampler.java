package lacuna.solver.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lacuna.core.CounterRandom;
import lacuna.core.OrderStatistics;
import lacuna.core.PixelBox;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/**
 * Picks the few small parts of an image on which {@code auto} trains and cross-validates, so that
 * learning takes a bounded time. It lays a grid over the damage and draws squares with a
 * probability that follows their number of damaged pixels.
 */
final class ValidationSiteSampler {
  /**
   * Above this share of scattered missing pixels, a site costs so much that smaller ones must do.
   */
  private static final double DENSE = 0.25;

  /** A cell's side in the plane and across it, for two, three and four axes. */
  private static final int[][] SIDES = {{128, 1}, {48, 16}, {32, 6}};

  /**
   * The same for wide holes. Cells are larger, so that a held-out copy fits and sees as far as the
   * real hole does.
   */
  private static final int[][] WIDE_SIDES = {{384, 1}, {192, 3}, {128, 2}};

  /** Damage is wide if a tenth of its pixels lie this far from any known one. */
  static final int WIDE_DEPTH = 6;

  private static final int DEEPEST = 80;
  private static final int PROBES = 200;

  private final int depth;
  private final int axes;
  private final int[] size;
  private final int[] cell;
  private final int[] margin;
  private final int most;

  private ValidationSiteSampler(RunLengthMask damage, boolean light) {
    size = damage.size();
    axes = size.length;
    boolean dense =
        damage.pixels() > DENSE * damage.rows() * size[0] && damage.pixels() < 20L * damage.count();
    depth = typicalDepth(damage);
    boolean wide = depth >= WIDE_DEPTH;
    cell = new int[axes];
    margin = new int[axes];
    for (int axis = 0; axis < axes; axis++) {
      cell[axis] =
          (wide ? WIDE_SIDES : SIDES)[axes - 2][axis < 2 ? 0 : 1] / (dense || light ? 2 : 1);
      margin[axis] = Math.max(1, cell[axis] * 3 / 16);
    }
    most = wide ? axes == 2 ? 3 : 1 : axes == 2 && !light ? 9 : 4;
  }

  /** Returns the distance to a known pixel, along the axes, that a tenth of the damage exceeds. */
  private static int typicalDepth(RunLengthMask damage) {
    OrderStatistics depths = new OrderStatistics();
    long before = 0;
    for (int run = 0; run < damage.count(); before += damage.length(run++)) {
      while (true) {
        long next =
            (long)
                ((depths.count() + CounterRandom.uniform(0, depths.count()))
                    * damage.pixels()
                    / PROBES);
        if (next >= before + damage.length(run)) {
          break;
        }
        int depth = 1;
        while (depth < DEEPEST
            && damage.encloses(damage.row(run), damage.start(run) + (int) (next - before), depth)) {
          depth++;
        }
        depths.add(depth);
      }
    }
    return (int) depths.at(0.9);
  }

  /**
   * Returns sites among volumes of one shape. It is empty if no damage has known pixels nearby.
   *
   * @param light whether a few small sites will do, since no patch model is trained on them
   */
  static List<ValidationSite> of(List<? extends MaskedVolume> volumes, boolean light) {
    RunLengthMask worst = volumes.get(0).wantedInAnyChannel();
    for (MaskedVolume volume : volumes) {
      RunLengthMask damage = volume.wantedInAnyChannel();
      worst = damage.pixels() > worst.pixels() ? damage : worst;
    }
    return new ValidationSiteSampler(worst, light).draw(volumes);
  }

  private List<ValidationSite> draw(List<? extends MaskedVolume> volumes) {
    List<Cell> cells = new ArrayList<>();
    for (MaskedVolume volume : volumes) {
      cells.addAll(cells(volume));
    }
    // Cells deep inside a hole have no known pixels to hold out.
    double full = Arrays.stream(cell).asDoubleStream().reduce(1, (a, b) -> a * b);
    cells.removeIf(each -> each.damage > 0.995 * full);
    double total = cells.stream().mapToDouble(each -> each.damage).sum();
    List<ValidationSite> sites = new ArrayList<>();
    double before = 0;
    for (Cell each : cells) {
      double after = before + most * each.damage / total;
      double draws = cells.size() <= most ? after - before : Math.rint(after) - Math.rint(before);
      before = after;
      if (draws > 0) {
        sites.add(site(each, draws / most));
      }
    }
    sites.removeIf(site -> !site.crop.hasData());
    return sites;
  }

  private List<Cell> cells(MaskedVolume volume) {
    RunLengthMask damage = volume.wantedInAnyChannel();
    int[] origin = centredGrid(damage);
    Map<Long, Cell> cells = new TreeMap<>();
    int[] corner = new int[axes];
    for (int run = 0; run < damage.count(); run++) {
      long key = 0;
      for (int axis = axes - 1; axis > 0; axis--) {
        int step = (damage.coordinate(damage.row(run), axis) - origin[axis]) / cell[axis];
        corner[axis] = origin[axis] + step * cell[axis];
        key = key * (size[axis] + 1) + step;
      }
      for (int x = damage.start(run); x < damage.end(run); x = corner[0] + cell[0]) {
        int step = (x - origin[0]) / cell[0];
        corner[0] = origin[0] + step * cell[0];
        Cell found =
            cells.computeIfAbsent(key * (size[0] + 1) + step, k -> new Cell(volume, corner));
        found.damage += Math.min(damage.end(run), corner[0] + cell[0]) - x;
      }
    }
    return new ArrayList<>(cells.values());
  }

  /** Returns the origin of the grid with the fewest cells over the damage, centred on it. */
  private int[] centredGrid(RunLengthMask damage) {
    int[] origin = new int[axes];
    PixelBox box = PixelBox.around(damage);
    for (int axis = 0; axis < axes; axis++) {
      origin[axis] = box.start[axis] - Math.floorMod(-box.shape.size[axis], cell[axis]) / 2;
    }
    return origin;
  }

  private ValidationSite site(Cell chosen, double weight) {
    int[] origin = new int[axes];
    int[] extent = new int[axes];
    for (int axis = 0; axis < axes; axis++) {
      extent[axis] = Math.min(size[axis], cell[axis] + 2 * margin[axis]);
      int wished = chosen.corner[axis] - margin[axis];
      origin[axis] = Math.max(0, Math.min(size[axis] - extent[axis], wished));
    }
    CroppedVolume crop = new CroppedVolume(chosen.volume, origin, extent);
    RunLengthMask wanted = crop.wantedInAnyChannel();
    RunLengthMask.Builder inCell = new RunLengthMask.Builder(extent);
    int left = chosen.corner[0] - origin[0];
    for (int run = 0; run < wanted.count(); run++) {
      boolean inside = true;
      for (int axis = 1; axis < axes; axis++) {
        int at = origin[axis] + wanted.coordinate(wanted.row(run), axis) - chosen.corner[axis];
        inside &= at >= 0 && at < cell[axis];
      }
      if (inside) {
        int end = Math.min(left + cell[0], wanted.end(run));
        inCell.add(wanted.row(run), Math.max(left, wanted.start(run)), end);
      }
    }
    return new ValidationSite(crop, inCell.build(), weight, depth);
  }

  private static final class Cell {
    final MaskedVolume volume;
    final int[] corner;
    double damage;

    Cell(MaskedVolume volume, int[] corner) {
      this.volume = volume;
      this.corner = corner.clone();
    }
  }
}
