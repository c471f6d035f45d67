package lacuna.region;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.IntensityRange;
import lacuna.core.RefusedInputException;
import lacuna.core.RunLengthMask;

/** An image with its mask, from which the volumes that are restored on their own are taken. */
public final class MaskedImage {
  final RowAccess rows;
  final AxisLayout layout;
  final BroadcastMask wanted;
  private final RunLengthMask nonFinite;
  private final double[] givenRanges;
  private final IntensityRange[] ranges;

  /**
   * Creates a scene.
   *
   * @param wanted the pixels to fill
   * @param givenRanges none, one pair of low and high, or a pair for each channel
   */
  public MaskedImage(
      RowAccess rows, AxisLayout layout, BroadcastMask wanted, double... givenRanges) {
    int channels = layout.size('C');
    if (givenRanges.length > 2 && givenRanges.length != 2 * channels) {
      throw new RefusedInputException(
          "Give one range for the image, or one for each of " + channels + " channels.");
    }
    this.rows = rows;
    this.layout = layout;
    this.wanted = wanted;
    this.nonFinite = rows.nonFinite();
    this.givenRanges = givenRanges.clone();
    this.ranges = new IntensityRange[channels];
  }

  /**
   * Splits the image.
   *
   * @param along the letters of the axes beyond the plane along which neighbours count; the image
   *     must have them
   * @param together whether a volume holds all channels or one
   */
  public List<ImageVolume> volumes(String along, boolean together) {
    List<ImageVolume> volumes = new ArrayList<>();
    for (int first : layout.firstPlanes(together ? along + "C" : along)) {
      int[] starts = together ? layout.stack(first, "C") : new int[] {first};
      volumes.add(new ImageVolume(this, starts, along));
    }
    return volumes;
  }

  /** Adds to the masked pixels in some planes the other pixels there that are not data. */
  RunLengthMask missing(RunLengthMask masked, int[] planes) {
    return masked.union(nonFinite.selectPlanes(planes, masked.size()));
  }

  /** Returns the intensities of a channel that count as [0, 1], the same for all its planes. */
  synchronized IntensityRange range(int channel) {
    if (givenRanges.length > 0) {
      int at = givenRanges.length == 2 ? 0 : 2 * channel;
      return new IntensityRange(givenRanges[at], givenRanges[at + 1]);
    }
    if (ranges[channel] == null) {
      ranges[channel] = rows.isEightBit() ? rows.bounds() : scan(channel);
    }
    return ranges[channel];
  }

  private IntensityRange scan(int channel) {
    IntensityRange range = IntensityRange.EMPTY;
    RowAccess.Cursor cursor = rows.cursor();
    double[] line = new double[nonFinite.size(0)];
    for (int plane : layout.planesOfChannel(channel)) {
      int[] alone = {plane};
      RunLengthMask known = missing(wanted.select(alone, layout.sizeOf("")), alone).complement();
      for (int run = 0; run < known.count(); run++) {
        cursor.read(plane, known.row(run), known.start(run), known.length(run), line);
        range = range.union(IntensityRange.of(line, known.length(run)));
      }
    }
    return range;
  }
}
