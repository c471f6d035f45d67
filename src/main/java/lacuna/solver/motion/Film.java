package lacuna.solver.motion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/**
 * A view of a volume as a sequence of frames along its last axis. Each frame is a plane or a stack.
 * Pixels are read one rectangular window at a time, so the memory for them does not grow with the
 * number of frames. Each channel is scaled to about [0, 1].
 */
public final class Film {
  /** In a smaller plane, motion cannot be told from noise. */
  private static final int LEAST_SIDE = 32;

  /** A frame with a smaller share of known pixels is predicted as a whole. */
  private static final double LEAST_KNOWN = 0.1;

  final MaskedVolume volume;
  final int width;
  final int height;
  final int depth;
  final int frames;
  final int channels;

  /** Whether some channel holds so few counts that no interpolation may have negative weights. */
  final boolean photonLimited;

  private final IntensityRange[] inliers;
  private final boolean[][] lost;

  public Film(MaskedVolume volume) {
    this.volume = volume;
    int[] size = volume.size();
    width = size[0];
    height = size[1];
    depth = size.length > 3 ? size[2] : 1;
    frames = size[size.length - 1];
    channels = volume.channels();
    photonLimited = IntStream.range(0, channels).anyMatch(c -> volume.photons(c).isPhotonLimited());
    inliers = new IntensityRange[channels];
    Arrays.setAll(inliers, volume::inliers);
    lost = new boolean[channels][frames];
    for (int c = 0; c < channels; c++) {
      RunLengthMask missing = volume.missing(c);
      long[] counts = new long[frames];
      for (int run = 0; run < missing.count(); run++) {
        counts[missing.row(run) / height / depth] += missing.length(run);
      }
      boolean hasOutliers = inliers[c].span() < volume.knownRange(c).span();
      for (int t = 0; t < frames; t++) {
        lost[c][t] =
            counts[t] > (1 - LEAST_KNOWN) * width * height * depth
                || (hasOutliers && !hasInlier(c, t));
      }
    }
  }

  /** Returns whether a frame shows anything, unlike one that holds only a no-data value. */
  private boolean hasInlier(int channel, int t) {
    MaskedVolume.Access access = volume.access();
    double[] line = new double[width];
    for (int row = firstRow(t, 0); row < firstRow(t + 1, 0); row++) {
      access.read(channel, row, 0, width, line);
      volume.missing(channel).blank(row, 0, width, line);
      if (Arrays.stream(line).anyMatch(inliers[channel]::contains)) {
        return true;
      }
    }
    return false;
  }

  boolean isKnown(int channel, int t) {
    return !lost[channel][t];
  }

  /** Returns whether planes of some size are large enough to follow their motion. */
  public static boolean suits(int width, int height) {
    return Math.min(width, height) >= LEAST_SIDE;
  }

  /** Returns whether a channel has next to no known pixel in a frame, and has some in another. */
  public boolean isLost(int channel, int t) {
    return lost[channel][t] && nearestKnown(channel, t, -1) + nearestKnown(channel, t, 1) > -2;
  }

  /** Returns whether the holes differ between the frames that are not lost. */
  public boolean holesVary() {
    for (int c = 0; c < channels; c++) {
      int first = nearestKnown(c, -1, 1);
      for (int t = first < 0 ? -1 : nearestKnown(c, first, 1); t >= 0; t = nearestKnown(c, t, 1)) {
        if (!holesOf(c, t).equals(holesOf(c, first))) {
          return true;
        }
      }
    }
    return false;
  }

  private RunLengthMask holesOf(int channel, int t) {
    return volume
        .missing(channel)
        .selectPlanes(IntStream.range(t * depth, (t + 1) * depth).toArray(), width, height, depth);
  }

  /** Returns whether a row of the volume lies in a frame that {@linkplain #isLost is lost}. */
  public boolean isLostRow(int channel, int row) {
    return isLost(channel, row / height / depth);
  }

  /** Returns the channel and the number of each lost frame that has pixels to fill. */
  List<int[]> lostFrames() {
    List<int[]> found = new ArrayList<>();
    for (int t = 0; t < frames; t++) {
      for (int c = 0; c < channels; c++) {
        RunLengthMask wanted = volume.wanted(c);
        if (isLost(c, t) && wanted.seek(firstRow(t, 0), 0) < wanted.seek(firstRow(t + 1, 0), 0)) {
          found.add(new int[] {c, t});
        }
      }
    }
    return found;
  }

  /** Returns the pixels to fill in one channel of one frame. */
  RunLengthMask wantedIn(int channel, int t) {
    return volume.wanted(channel).inRows(row -> row / height / depth == t);
  }

  /** Returns whether no channel is known in a frame. */
  boolean isBlank(int t) {
    return IntStream.range(0, channels).allMatch(c -> lost[c][t]);
  }

  /** Returns the nearest frame in a direction (1 or −1) in which a channel is known, or −1. */
  int nearestKnown(int channel, int t, int direction) {
    for (int other = t + direction; other >= 0 && other < frames; other += direction) {
      if (!lost[channel][other]) {
        return other;
      }
    }
    return -1;
  }

  int firstRow(int t, int z) {
    return (t * depth + z) * height;
  }

  /** Returns the intensity that 1 stands for in a channel. */
  double unit(int channel) {
    return inliers[channel].span();
  }

  float scale(int channel, double value) {
    return (float) ((value - inliers[channel].offset()) / unit(channel));
  }

  /** Undoes {@link #scale}, and keeps the value at or above 0 if the known ones are. */
  double unscale(int channel, double scaled) {
    double value =
        inliers[channel].offset() + unit(channel) * Math.max(-0.5, Math.min(1.5, scaled));
    return inliers[channel].low() >= volume.zero(channel)
        ? Math.max(volume.zero(channel), value)
        : value;
  }

  /** Reads a window of a plane. Outliers and what lies beyond the border count as missing. */
  MaskedPlane read(int t, int z, PlaneWindow window) {
    MaskedPlane plane = new MaskedPlane(window.width, window.height, channels);
    MaskedVolume.Access access = volume.access();
    int from = Math.max(0, window.left);
    int length = Math.min(width, window.left + window.width) - from;
    double[] line = new double[Math.max(0, length)];
    for (int c = 0; c < channels && length > 0 && z >= 0 && z < depth; c++) {
      for (int y = Math.max(0, window.top); y < Math.min(height, window.top + window.height); y++) {
        access.read(c, firstRow(t, z) + y, from, length, line);
        volume.missing(c).blank(firstRow(t, z) + y, from, length, line);
        for (int i = 0, at = window.index(from, y); i < length; i++, at++) {
          if (inliers[c].contains(line[i])) {
            plane.values[c][at] = scale(c, line[i]);
            plane.weights[c][at] = 1;
          }
        }
      }
    }
    return plane;
  }

  /** Reads a window between two planes of a stack, by linear interpolation. */
  MaskedPlane readBetween(int t, double z, PlaneWindow window) {
    int nearest = (int) Math.round(z);
    MaskedPlane plane = read(t, nearest, window);
    float share = (float) Math.abs(z - nearest);
    if (share > 0.05) {
      MaskedPlane other = read(t, z > nearest ? nearest + 1 : nearest - 1, window);
      for (int c = 0; c < channels; c++) {
        for (int i = 0; i < window.pixels(); i++) {
          plane.values[c][i] +=
              share * other.weights[c][i] * (other.values[c][i] - plane.values[c][i]);
        }
      }
    }
    return plane;
  }
}
