package lacuna.solver.adaptive;

import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/**
 * A dense copy of one block of a volume and its surroundings, with the gaps filled by an earlier
 * estimate and the values scaled to [0, 1]. Beyond the image's border it repeats the border. It is
 * reused from block to block by one thread.
 */
public final class BlockWindow {
  public static final byte KNOWN = 0;
  public static final byte MISSING = 1;
  public static final byte OUTSIDE = 2;

  public final ArrayShape box;
  public final float[][] values;

  /** What each pixel of each channel is. Channels with the same gaps share one array. */
  public final byte[][] state;

  /** The slot of each target pixel, and −1 for the others. */
  public final int[] target;

  /** The position in the volume of the window's first pixel. */
  public final int[] origin;

  public double offset;
  public double span;

  private final MissingPixels gaps;
  private final MaskedVolume.Access access;
  private final double[][] raw;
  private final double[] line;

  public BlockWindow(MissingPixels gaps, ArrayShape box) {
    this.gaps = gaps;
    this.box = box;
    access = gaps.volume.access();
    values = new float[gaps.channels()][box.count];
    raw = new double[gaps.channels()][box.count];
    state = new byte[gaps.channels()][];
    for (int c = 0; c < state.length; c++) {
      state[c] = c > 0 && gaps.isShared() ? state[0] : new byte[box.count];
    }
    target = new int[box.count];
    origin = new int[box.size.length];
    line = new double[box.size[0]];
  }

  VarianceStabilizer stabilizer() {
    return gaps.stabilizer;
  }

  /** Returns whether all channels have the same gaps. */
  public boolean isShared() {
    return gaps.isShared();
  }

  /** Returns the volume's extent along an axis. */
  public int extent(int axis) {
    return gaps.slots.size(axis);
  }

  public void load(int[] corner, double[][] estimate) {
    System.arraycopy(corner, 0, origin, 0, origin.length);
    Arrays.fill(target, -1);
    RunLengthMask grid = gaps.slots;
    for (int at = 0; at < box.count; at += box.size[0]) {
      int row = 0;
      boolean inside = true;
      for (int axis = 1; axis < origin.length; axis++) {
        int position = origin[axis] + box.coordinate(at, axis);
        int nearest = Math.max(0, Math.min(grid.size(axis) - 1, position));
        inside &= nearest == position;
        row += nearest * grid.stride(axis);
      }
      for (int c = 0; c < values.length; c++) {
        loadRow(c, row, at, inside, estimate[c]);
      }
      if (inside) {
        markTargets(row, at);
      }
    }
    normalise();
  }

  private void loadRow(int channel, int row, int at, boolean inside, double[] estimate) {
    int from = Math.max(0, origin[0]);
    int to = Math.min(gaps.slots.size(0), origin[0] + line.length);
    int shift = at - origin[0];
    double[] pixels = raw[channel];
    access.read(channel, row, from, to - from, line);
    System.arraycopy(line, 0, pixels, shift + from, to - from);
    Arrays.fill(state[channel], at, at + line.length, OUTSIDE);
    Arrays.fill(state[channel], shift + from, shift + to, inside ? KNOWN : OUTSIDE);
    RunLengthMask missing = gaps.missing(channel);
    for (int run = missing.seek(row, from); missing.startsBefore(run, row, to); run++) {
      int start = Math.max(from, missing.start(run));
      int end = Math.min(to, missing.end(run));
      System.arraycopy(estimate, gaps.slot(row, start), pixels, shift + start, end - start);
      Arrays.fill(state[channel], shift + start, shift + end, inside ? MISSING : OUTSIDE);
    }
    Arrays.fill(pixels, at, shift + from, pixels[shift + from]);
    Arrays.fill(pixels, shift + to, at + line.length, pixels[shift + to - 1]);
  }

  private void markTargets(int row, int at) {
    RunLengthMask targets = gaps.targets();
    int to = origin[0] + line.length;
    for (int run = targets.seek(row, origin[0]); targets.startsBefore(run, row, to); run++) {
      int start = Math.max(origin[0], targets.start(run));
      int slot = gaps.slot(row, start);
      for (int x = start, end = Math.min(to, targets.end(run)); x < end; x++) {
        target[at + x - origin[0]] = slot++;
      }
    }
  }

  private void normalise() {
    IntensityRange range = IntensityRange.EMPTY;
    for (double[] channel : raw) {
      gaps.stabilizer.apply(channel, channel.length);
      range = range.union(IntensityRange.of(channel, channel.length));
    }
    offset = range.offset();
    span = range.span();
    double scale = 1 / span;
    for (int c = 0; c < raw.length; c++) {
      rescale(raw[c], offset, scale, values[c]);
    }
  }

  private static void rescale(double[] source, double offset, double scale, float[] target) {
    for (int i = 0; i < target.length; i++) {
      target[i] = (float) ((source[i] - offset) * scale);
    }
  }
}
