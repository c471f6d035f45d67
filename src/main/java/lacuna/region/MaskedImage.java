package lacuna.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lacuna.core.CounterRandom;
import lacuna.core.IntensityHistogram;
import lacuna.core.IntensityRange;
import lacuna.core.RefusedInputException;
import lacuna.core.RunLengthMask;
import org.jspecify.annotations.Nullable;

/**
 * An image together with the pixels that are to be filled and those that are not data. It splits
 * the image into {@linkplain ImageVolume volumes} that are filled independently, and measures each
 * channel's range of intensities when that is first needed.
 */
public final class MaskedImage {
  final RowAccess rows;
  final AxisLayout layout;
  final BroadcastMask wanted;
  private final @Nullable BroadcastMask ignored;
  private final @Nullable IntensityRange declaredBounds;
  private final RunLengthMask notData;
  private final double noDataValue;
  private final IntensityHistogram[] histograms;
  private final Map<Integer, IntensityRange> knownRanges = new HashMap<>();
  private final Map<Integer, IntensityRange> inlierRanges = new HashMap<>();
  private final double[] givenRanges;
  private final IntensityRange[] ranges;

  /** Lays a mask over an image of which all other finite pixels are data. */
  public MaskedImage(RowAccess rows, AxisLayout layout, BroadcastMask wanted) {
    this(rows, layout, wanted, null, null, new double[0]);
  }

  /**
   * Lays a mask over an image.
   *
   * @param wanted the pixels to fill
   * @param ignored pixels that are neither data nor to be filled, if there are any
   * @param declaredBounds the values that a fill may have, if they are fewer than the pixel type
   *     holds
   * @param givenRanges none, one pair of low and high, or a pair for each channel
   */
  public MaskedImage(
      RowAccess rows,
      AxisLayout layout,
      BroadcastMask wanted,
      @Nullable BroadcastMask ignored,
      @Nullable IntensityRange declaredBounds,
      double... givenRanges) {
    this.declaredBounds = declaredBounds;
    this.ignored = ignored;
    int channels = layout.size('C');
    if (givenRanges.length > 2 && givenRanges.length != 2 * channels) {
      throw new RefusedInputException(
          "Give one range for the image, or one for each of " + channels + " channels.");
    }
    this.rows = rows;
    this.layout = layout;
    this.wanted = wanted;

    this.givenRanges = givenRanges.clone();
    this.ranges = new IntensityRange[channels];
    histograms = new IntensityHistogram[channels];
    RunLengthMask suspect = rows.nonFiniteOrHuge();
    RunLengthMask nonFinite = suspect.isEmpty() ? suspect : rows.nonFinite();
    IntensityHistogram all = new IntensityHistogram();
    for (int c = 0; suspect.pixels() > nonFinite.pixels() && c < channels; c++) {
      all.addBins(histogram(c).bins());
    }
    noDataValue = all.noDataValue();
    notData = Double.isNaN(noDataValue) ? nonFinite : suspect;
  }

  /** Returns this image with other pixels to fill, given on the grid of the whole image. */
  public MaskedImage withWanted(RunLengthMask pixels) {
    return new MaskedImage(
        rows,
        layout,
        new BroadcastMask(pixels, layout.dimensions(), layout),
        ignored,
        declaredBounds,
        givenRanges);
  }

  /** Starts an empty set on the grid of the whole image. */
  public RunLengthMask.Builder emptyMask() {
    return new RunLengthMask.Builder(rows.size);
  }

  /** Returns the pixels to fill, on the grid of the whole image. */
  public RunLengthMask wholeMask() {
    return wanted.select(IntStream.range(0, PlaneGeometry.planes(rows.size)).toArray(), rows.size);
  }

  /** Returns the number of pixels that are to be filled in at least one channel. */
  public long unknownPixels() {
    return wanted.countPixels();
  }

  public boolean isWritable() {
    return rows.isWritable();
  }

  /** Returns a letter for each axis. */
  public String letters() {
    return layout.letters();
  }

  /** Returns a plane's position along a lettered axis. */
  public int position(int plane, char letter) {
    return layout.position(plane, letter);
  }

  /**
   * Returns the plane that lies some steps from another along a lettered axis, or -1 beyond the
   * image.
   */
  public int neighbour(int plane, char letter, int steps) {
    int position = position(plane, letter) + steps;
    return position < 0 || position >= size(letter) ? -1 : plane + steps * layout.stride(letter);
  }

  /** Returns the absolute position of the first pixel along x (axis 0) or y. */
  public long origin(int axis) {
    return rows.origin(axis);
  }

  /**
   * Returns a number that stands for a plane's absolute position, and is 0 at the origin. A window
   * of an image gives each plane the number that the whole image does, whatever the order of the
   * axes.
   */
  public long planeKey(int plane) {
    long key = 0;
    for (int axis = 2; axis < rows.size.length; axis++) {
      long position =
          rows.origin(axis) + plane / PlaneGeometry.stride(rows.size, axis) % rows.size[axis];
      char letter = layout.letters().charAt(axis);
      key += position * CounterRandom.hash(letter == '-' ? axis : letter);
    }
    return key;
  }

  /**
   * Returns the declared bounds of a channel's fill, or null if there are none. A declaration that
   * the known pixels contradict is wrong, as when 12 bits are stored at the top of 16, and does not
   * count.
   */
  @Nullable IntensityRange limits(int channel) {
    IntensityRange bounds = declaredBounds;
    if (bounds == null
        || (bounds.contains(rows.bounds().low()) && bounds.contains(rows.bounds().high()))) {
      return null;
    }
    IntensityRange known = inliers(channel);
    return known.low() >= bounds.low() && known.high() <= bounds.high() ? bounds : null;
  }

  /** Returns the image's extent along a lettered axis, or 1 if it has none. */
  public int size(char letter) {
    return layout.size(letter);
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
    return withIgnored(masked.union(notData.selectPlanes(planes, masked.size())), planes);
  }

  private RunLengthMask withIgnored(RunLengthMask set, int[] planes) {
    return ignored == null ? set : set.union(ignored.select(planes, set.size()));
  }

  /** Returns the huge value that unmasked pixels hold as a marker for missing data, or else NaN. */
  public double noDataValue() {
    return noDataValue;
  }

  /** Returns the intensities of a channel that count as [0, 1], the same for all its planes. */
  synchronized IntensityRange range(int channel) {
    if (givenRanges.length > 0) {
      int at = givenRanges.length == 2 ? 0 : 2 * channel;
      return new IntensityRange(givenRanges[at], givenRanges[at + 1]);
    }
    if (ranges[channel] == null) {
      ranges[channel] = rows.isEightBit() ? rows.bounds() : histogram(channel).parameterRange();
    }
    return ranges[channel];
  }

  /** Returns the range of a channel's known pixels. */
  public synchronized IntensityRange knownRange(int channel) {
    return knownRanges.computeIfAbsent(channel, c -> histogram(c).range());
  }

  /** Returns the range of a channel's known pixels that are not outliers. */
  public synchronized IntensityRange inliers(int channel) {
    return inlierRanges.computeIfAbsent(channel, c -> histogram(c).inlierRange());
  }

  /**
   * Returns the histogram of a channel's finite, unmasked pixels. The first call reads them all.
   */
  synchronized IntensityHistogram histogram(int channel) {
    if (histograms[channel] == null) {
      histograms[channel] = new IntensityHistogram();
      RowAccess.Cursor cursor = rows.cursor();
      double[] line = new double[rows.size[0]];
      for (int plane : layout.planesOfChannel(channel)) {
        RunLengthMask known =
            withIgnored(wanted.select(new int[] {plane}, layout.sizeOf("")), new int[] {plane})
                .complement();
        for (int run = 0; run < known.count(); run++) {
          cursor.read(plane, known.row(run), known.start(run), known.length(run), line);
          histograms[channel].add(line, known.length(run));
        }
      }
    }
    return histograms[channel];
  }

  /** Returns the histograms of the channels that the run has had to read in full. */
  public synchronized List<IntensityHistogram> histogramsMade() {
    List<IntensityHistogram> made = new ArrayList<>(Arrays.asList(histograms));
    made.removeAll(Collections.singleton(null));
    return made;
  }
}
