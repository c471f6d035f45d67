package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.OrderStatistics;
import lacuna.core.PlaneFunction;
import lacuna.core.WorkerPool;

/**
 * Finds hot and dead pixels and small clusters of them: a local extreme that stands out from its
 * neighbours by many times the local noise, and has no skirt.
 */
final class OutlierClusterScan {
  /** A second pass finds the weaker pixels beside a strong one. */
  static final int PASSES = 2;

  private static final int WINDOW = 5;
  private static final int NEAR = 2;

  /** How far beyond a cluster its test reads. */
  static final int REACH = WINDOW + 1;

  /** Noise is at most this many times its median, however many other defects are near. */
  private static final double CROWDED = 5;

  private static final int[] DX = {1, -1, 0, 0, 1, -1, 1, -1};
  private static final int[] DY = {0, 0, 1, -1, 1, -1, -1, 1};

  private final SearchBand band;
  private final DefectCriteria criteria;
  private final double quantum;

  /** The factor by which the threshold falls at a pixel, because of its value alone. */
  private final PlaneFunction suspicion;

  // The cluster under test, highest pixel first; its sign is 1 if hot and -1 if dead.
  private final int[] xs;
  private final int[] ys;
  private final boolean[][] inside;
  private int size;
  private int sign;

  private final List<List<int[]>> clusters = new ArrayList<>();

  OutlierClusterScan(
      SearchBand band, DefectCriteria criteria, double quantum, PlaneFunction suspicion) {
    this.band = band;
    this.criteria = criteria;
    this.quantum = quantum;
    this.suspicion = suspicion;
    xs = new int[criteria.largestCluster + 1];
    ys = new int[xs.length];
    inside = new boolean[band.height][band.width];
  }

  /** Returns the clusters, each with its most extreme pixel first. */
  List<List<int[]>> find(WorkerPool pool) {
    List<int[]> found = new ArrayList<>();
    for (int y = 0; y < band.height; y++) {
      pool.checkpoint();
      double[] above = band.values[Math.max(0, y - 1)];
      double[] row = band.values[y];
      double[] below = band.values[Math.min(band.height - 1, y + 1)];
      for (int x = 0; x < band.width; x++) {
        double left = row[Math.max(0, x - 1)];
        double right = row[Math.min(band.width - 1, x + 1)];
        double low = Math.min(Math.min(left, right), Math.min(above[x], below[x]));
        double high = Math.max(Math.max(left, right), Math.max(above[x], below[x]));
        if (!((row[x] - low) * (high - row[x]) > 0) && !(low == row[x] && high == row[x])) {
          examine(x, y, found);
        }
      }
    }
    for (int pass = 1; pass < PASSES; pass++) {
      List<int[]> earlier = found;
      found = new ArrayList<>();
      double[] values =
          earlier.stream().mapToDouble(pixel -> band.values[pixel[1]][pixel[0]]).toArray();
      earlier.forEach(pixel -> band.values[pixel[1]][pixel[0]] = Double.NaN);
      for (int[] pixel : earlier) {
        for (int k = 0; k < DX.length; k++) {
          examine(pixel[0] + DX[k], pixel[1] + DY[k], found);
        }
      }
      for (int i = 0; i < values.length; i++) {
        band.values[earlier.get(i)[1]][earlier.get(i)[0]] = values[i];
      }
    }
    return clusters;
  }

  private void examine(int x, int y, List<int[]> found) {
    double value = band.at(x, y);
    double rise = 0;
    double fall = 0;
    for (int k = 0; k < DX.length && (rise == 0 || fall == 0); k++) {
      double step = value - band.at(x + DX[k], y + DY[k]);
      rise = step > rise ? step : rise;
      fall = -step > fall ? -step : fall;
    }
    if ((rise == 0) == (fall == 0)) {
      return;
    }
    sign = rise > 0 ? 1 : -1;
    double height = rise + fall;
    for (int k = 0; k < 4; k++) {
      // The peak of a cluster may have only the cluster around it.
      double step = sign * value - level(x + 3 * DX[k], y + 3 * DY[k]);
      height = step > height ? step : height;
    }
    if (mayBeBelow(height * suspicion.at(x, y) / criteria.threshold, x, y) && grow(x, y)) {
      List<int[]> cluster = new ArrayList<>();
      for (int i = 0; i < size; i++) {
        cluster.add(new int[] {xs[i], ys[i]});
      }
      found.addAll(cluster);
      clusters.add(cluster);
    }
  }

  /** Returns whether the noise may be below a level, from a quick look at eight places. */
  private boolean mayBeBelow(double most, int x, int y) {
    int rough = 0;
    for (int k = 0; k < DX.length && most > quantum; k++) {
      rough += roughness(x + 4 * DX[k], y + 4 * DY[k]) > most ? 1 : 0;
    }
    return most > quantum && rough < 6;
  }

  /** Adds the highest neighbour, one at a time, and keeps the largest cluster that is a defect. */
  private boolean grow(int x, int y) {
    xs[0] = x;
    ys[0] = y;
    int best = 0;
    size = 0;
    while (size < criteria.largestCluster) {
      inside[ys[size]][xs[size]] = true;
      size++;
      double rim = findRim();
      if (rim == Double.NEGATIVE_INFINITY || rim > level(x, y)) {
        break;
      }
      best = standsOut(rim) ? size : best;
    }
    for (int i = 0; i < size; i++) {
      inside[ys[i]][xs[i]] = false;
    }
    size = best;
    return best > 0;
  }

  /** Returns the level of the cluster's highest neighbour, and lines that up to be added. */
  private double findRim() {
    double rim = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < DX.length; k++) {
        double level = sign * outside(xs[i] + DX[k], ys[i] + DY[k]);
        if (level > rim) {
          rim = level;
          xs[size] = xs[i] + DX[k];
          ys[size] = ys[i] + DY[k];
        }
      }
    }
    return rim;
  }

  private boolean standsOut(double rim) {
    double peak = level(xs[0], ys[0]);
    double lowest = peak;
    for (int i = 1; i < size; i++) {
      lowest = Math.min(lowest, level(xs[i], ys[i]));
    }
    double gap = lowest - rim;
    if (gap <= 0 || 2 * gap < peak - rim) {
      return false;
    }
    // Texture is full of small highlights, so a cluster must clear its highest neighbour.
    double height = size > 1 ? gap : peak - levelAround(xs[0], ys[0]);
    double odds = suspicion.at(xs[0], ys[0]);
    double most = height * (size > 1 ? Math.sqrt(odds) : odds) / criteria.threshold;
    if (!mayBeBelow(most, xs[0], ys[0])) {
      return false;
    }
    double noise = noise();
    return noise < most && !(skirt() > Math.max(DefectCriteria.SKIRT * odds * height, noise));
  }

  /** Returns the upper quartile of the roughness, close by or in the window if that is larger. */
  private double noise() {
    OrderStatistics near = new OrderStatistics();
    OrderStatistics wide = new OrderStatistics();
    for (int dy = -WINDOW; dy <= WINDOW; dy++) {
      for (int dx = -WINDOW; dx <= WINDOW; dx++) {
        double roughness = roughness(xs[0] + dx, ys[0] + dy);
        wide.add(roughness);
        if (Math.max(Math.abs(dx), Math.abs(dy)) <= NEAR) {
          near.add(roughness);
        }
      }
    }
    if (wide.count() < 6) {
      return Double.POSITIVE_INFINITY;
    }
    double quartile = Math.max(wide.at(0.75), near.count() == 0 ? 0 : near.at(0.75));
    return Math.max(quantum, Math.min(quartile, CROWDED * Math.max(quantum, wide.median())));
  }

  /** Returns how far a pixel is from the mean of its neighbours, or NaN at the cluster's edge. */
  private double roughness(int x, int y) {
    double across = band.width == 1 ? 2 * outside(x, y) : outside(x - 1, y) + outside(x + 1, y);
    double down = band.height == 1 ? 2 * outside(x, y) : outside(x, y - 1) + outside(x, y + 1);
    return Math.abs(outside(x, y) - (across + down) / 4);
  }

  /** Returns the level of a pixel's four neighbours, of which one may be another defect. */
  private double levelAround(int x, int y) {
    OrderStatistics around = new OrderStatistics();
    for (int k = 0; k < 4; k++) {
      around.add(level(x + DX[k], y + DY[k]));
    }
    return around.count() > 2 ? around.median() : around.at(1);
  }

  /** Returns how far the first pixels outside lie above the third, along the flattest line. */
  private double skirt() {
    double least = Double.NaN;
    for (int k = 0; k < DX.length; k += 2) {
      double ahead = slope(k);
      double behind = slope(k + 1);
      double mean =
          Double.isNaN(ahead) ? behind : Double.isNaN(behind) ? ahead : (ahead + behind) / 2;
      least = mean < least || Double.isNaN(least) ? mean : least;
    }
    return least;
  }

  private double slope(int direction) {
    int x = xs[0];
    int y = ys[0];
    while (!Double.isNaN(band.at(x, y)) && inside[y][x]) {
      x += DX[direction];
      y += DY[direction];
    }
    return level(x, y) - level(x + 2 * DX[direction], y + 2 * DY[direction]);
  }

  private double level(int x, int y) {
    return sign * band.at(x, y);
  }

  private double outside(int x, int y) {
    double value = band.at(x, y);
    return Double.isNaN(value) || inside[y][x] ? Double.NaN : value;
  }
}
