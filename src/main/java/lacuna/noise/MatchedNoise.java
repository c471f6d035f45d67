package lacuna.noise;

import static lacuna.noise.NoiseWindow.SIDE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lacuna.core.CounterRandom;
import lacuna.core.PlaneFunction;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.region.ImageVolume;
import lacuna.solver.MaskedVolume;
import lacuna.solver.PhotonStatistics;

/**
 * Adds noise to a smooth fill so that it looks like its surroundings. The noise has the same
 * strength at each intensity, the same correlation between neighbouring pixels (its grain), and the
 * same correlation between channels.
 *
 * <p>It works on the squares of each plane that hold filled pixels, so its cost follows the damage.
 * The squares and the random numbers depend only on the seed and the absolute position. So a part
 * of an image gets the same noise as the whole, if it holds the squares with their surroundings.
 */
public final class MatchedNoise {
  /** A window with fewer known pixels takes its statistics from another. */
  private static final int ENOUGH = 2000;

  private final ImageVolume volume;
  private final long seed;
  private final boolean fromOtherPlanes;
  private final int[] size;

  /** How far into its square the volume's first pixel lies, along x and y. */
  private final int[] offset = new int[2];

  private MatchedNoise(ImageVolume volume, long seed, boolean fromOtherPlanes) {
    this.volume = volume;
    this.seed = seed;
    this.fromOtherPlanes = fromOtherPlanes;
    size = volume.size();
    Arrays.setAll(offset, axis -> (int) Math.floorMod(volume.image().origin(axis), (long) SIDE));
  }

  /**
   * Adds noise to the {@linkplain ImageVolume#wanted wanted} pixels of a volume that has been
   * filled.
   *
   * @param fromOtherPlanes whether the fill drew on other frames or slices. It then holds the
   *     specimen's texture already, so no texture of the surroundings may be taken for coarse
   *     noise.
   */
  public static void add(ImageVolume volume, long seed, boolean fromOtherPlanes, WorkerPool pool) {
    List<Square> squares = new MatchedNoise(volume, seed, fromOtherPlanes).cut();
    pool.each(squares.size(), (i, worker) -> squares.get(i).compute());
    pool.each(squares.size(), (i, worker) -> squares.get(i).write());
  }

  private List<Square> cut() {
    List<Square> all = new ArrayList<>();
    for (int c = 0; c < volume.channels(); c++) {
      Map<Long, Square> squares = new LinkedHashMap<>();
      RunLengthMask wanted = volume.wanted(c);
      int channel = c;
      for (int run = 0; run < wanted.count(); run++) {
        int plane = wanted.row(run) / size[1];
        int y = wanted.row(run) % size[1];
        int row = (y + offset[1]) / SIDE;
        for (int x = wanted.start(run); x < wanted.end(run); ) {
          int column = (x + offset[0]) / SIDE;
          int end = Math.min(wanted.end(run), (column + 1) * SIDE - offset[0]);
          long key = ((long) plane * size[1] + row) << 32 | column;
          squares
              .computeIfAbsent(key, k -> new Square(channel, plane, column, row))
              .add(x, y, end - x);
          x = end;
        }
      }
      all.addAll(squares.values());
    }
    return all;
  }

  private NoiseWindow window(int plane, int column, int row) {
    return new NoiseWindow(size, plane, column * SIDE - offset[0], row * SIDE - offset[1]);
  }

  /** The filled pixels of one channel within one square. */
  private final class Square {
    private final int channel;
    private final int plane;
    private final int column;
    private final int row;
    private final NoiseWindow window;

    /** Triples of x, y and length, and their bounding box, in the window. */
    private final List<int[]> runs = new ArrayList<>();

    private final int[] box = {Integer.MAX_VALUE, Integer.MAX_VALUE, 0, 0};
    private final List<double[]> results = new ArrayList<>();

    Square(int channel, int plane, int column, int row) {
      this.channel = channel;
      this.plane = plane;
      this.column = column;
      this.row = row;
      window = window(plane, column, row);
    }

    void add(int x, int y, int length) {
      runs.add(new int[] {x - window.left, y - window.top, length});
      box[0] = Math.min(box[0], x - window.left - NoiseKriging.RADIUS);
      box[1] = Math.min(box[1], y - window.top - NoiseKriging.RADIUS);
      box[2] = Math.max(box[2], x - window.left + length + NoiseKriging.RADIUS);
      box[3] = Math.max(box[3], y - window.top + 1 + NoiseKriging.RADIUS);
    }

    void compute() {
      NoiseWindow source = source();
      double[][][] samples = eachChannel(c -> source.readKnown(volume, c));
      ChannelCorrelation colours = new ChannelCorrelation(samples);
      NoiseModel noise = new NoiseModel(samples[channel], fromOtherPlanes);
      PhotonStatistics photons = volume.photons(channel);
      boolean counted = photons.wholeCount() > 0;
      if (noise.grain.variance == 0 && !counted) {
        return;
      }
      // A grain or a strength that differs between alike channels would show as false colour.
      double[][] grey = colours.areAlike() ? ChannelCorrelation.mean(samples) : null;
      NoiseModel shared = grey == null ? noise : new NoiseModel(grey, fromOtherPlanes);
      double strength = grey == null ? 1 : colours.strength(channel, grey);
      double[][] brightness =
          grey == null
              ? null
              : ChannelCorrelation.mean(eachChannel(c -> window.readData(volume, c)));
      PlaneFunction made =
          new CorrelatedNoiseField(shared.grain, white(1, colours), white(3, colours), box);
      double[][] known = window.readKnown(volume, channel);
      double[][] fill = window.readData(volume, channel);
      SmoothBackground background =
          new SmoothBackground(window, known, knowsMore() ? fill : known, noise);
      NoiseKriging seam = new NoiseKriging(known, shared.grain);
      PoissonNoise poisson =
          counted ? new PoissonNoise(window.readData(volume, channel), photons) : null;
      for (int[] run : runs) {
        double[] line = new double[run[2]];
        int y = run[1];
        for (int x = run[0]; x < run[0] + line.length; x++) {
          double flat = background.flatness(x, y);
          double smooth = fill[y][x] + flat * (background.level(x, y) - fill[y][x]);
          double level =
              brightness == null || Double.isNaN(brightness[y][x]) ? smooth : brightness[y][x];
          double deviation = strength * shared.deviation(level);
          PlaneFunction mismatch =
              (u, v) -> flat * (known[v][u] - background.level(u, v)) - deviation * made.at(u, v);
          line[x - run[0]] = smooth + deviation * made.at(x, y) + seam.predict(x, y, mismatch);
          if (poisson != null) {
            double gaussian = Double.isFinite(line[x - run[0]]) ? line[x - run[0]] : fill[y][x];
            line[x - run[0]] =
                poisson.at(
                    x, y, gaussian, CounterRandom.uniform(stream(0, channel), position(x, y)));
          }
        }
        results.add(line);
      }
    }

    /** Returns whether other planes or channels may have told the fill what this plane hides. */
    private boolean knowsMore() {
      int other = channel == 0 ? volume.channels() - 1 : 0;
      return fromOtherPlanes || volume.missing(channel).pixels() != volume.missing(other).pixels();
    }

    /** Returns this window, or the nearest one with enough known pixels. */
    private NoiseWindow source() {
      RunLengthMask missing = volume.missing(channel);
      int[] last = {
        (size[0] + offset[0] - 1) / SIDE,
        (size[1] + offset[1] - 1) / SIDE,
        missing.rows() / size[1] - 1
      };
      int enough = Math.min(ENOUGH, window.width * window.height / 16 + 1);
      for (int step = 0; step <= Math.max(last[2], Math.max(last[0], last[1])); step++) {
        // The same place in other planes comes first, then other places in this one.
        for (int k = 0; k < 11; k++) {
          int p = plane + (k < 2 ? step * (1 - 2 * k) : 0);
          int x = column + (k < 2 ? 0 : step * ((k - 2) % 3 - 1));
          int y = row + (k < 2 ? 0 : step * ((k - 2) / 3 - 1));
          if (p >= 0 && p <= last[2] && x >= 0 && x <= last[0] && y >= 0 && y <= last[1]) {
            NoiseWindow other = window(p, x, y);
            if (other.countOutside(missing) >= enough) {
              return other;
            }
          }
        }
      }
      return window;
    }

    /**
     * Returns a white field that is as like those of the other channels as the noise is at a lag.
     */
    private PlaneFunction white(int lag, ChannelCorrelation colours) {
      double[] weights = colours.weights(channel, lag);
      PlaneFunction field = (x, y) -> 0;
      for (int c = 0; c <= channel; c++) {
        double weight = weights[c];
        PlaneFunction before = field;
        PlaneFunction own = gaussian(lag, c);
        field = weight == 0 ? before : (x, y) -> before.at(x, y) + weight * own.at(x, y);
      }
      return field;
    }

    private double[][][] eachChannel(IntFunction<double[][]> read) {
      return IntStream.range(0, volume.channels()).mapToObj(read).toArray(double[][][]::new);
    }

    private PlaneFunction gaussian(int lag, int c) {
      long own = stream(lag, c);
      return (x, y) -> CounterRandom.gaussian(own, position(x, y));
    }

    private long stream(int lag, int c) {
      return CounterRandom.bits(
          CounterRandom.bits(seed, volume.image().planeKey(volume.planeOf(c, plane * size[1]))),
          lag);
    }

    private long position(int x, int y) {
      return ((volume.image().origin(1) + window.top + y) << 32)
          + volume.image().origin(0)
          + window.left
          + x;
    }

    void write() {
      MaskedVolume.Access access = volume.access();
      for (int i = 0; i < results.size(); i++) {
        int[] run = runs.get(i);
        access.write(
            channel, window.firstRow + run[1], window.left + run[0], run[2], results.get(i));
      }
    }
  }
}
