package lacuna.region;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;
import lacuna.solver.PhotonStatistics;
import org.jspecify.annotations.Nullable;

/**
 * A {@link MaskedVolume} that reads and writes a set of a {@link MaskedImage}'s planes: one plane
 * or a stack of them, in one channel or in all.
 */
public final class ImageVolume implements MaskedVolume {
  private final MaskedImage image;
  private final String along;
  private final int[][] planes;
  private final RunLengthMask[] wanted;
  private final RunLengthMask[] missing;
  private final ChannelBalance balance;
  private final PhotonStatistics[] photons;

  private ImageVolume(ImageVolume other, RunLengthMask[] wanted, ChannelBalance balance) {
    image = other.image;
    along = other.along;
    planes = other.planes;
    this.wanted = wanted;
    missing = other.missing;
    photons = other.photons;
    this.balance = balance;
  }

  ImageVolume(MaskedImage image, int[] firstPlanes, String along) {
    this(
        image,
        Arrays.stream(firstPlanes)
            .mapToObj(first -> image.layout.stack(first, along))
            .toArray(int[][]::new),
        image.layout.sizeOf(along),
        along,
        new ChannelBalance(firstPlanes.length));
  }

  private ImageVolume(
      MaskedImage image, int[][] planes, int[] size, String along, ChannelBalance balance) {
    this.image = image;
    this.along = along;
    this.balance = balance;
    this.planes = planes;
    photons = new PhotonStatistics[planes.length];
    wanted = new RunLengthMask[planes.length];
    missing = new RunLengthMask[planes.length];
    for (int c = 0; c < planes.length; c++) {
      RunLengthMask own = image.wanted.select(planes[c], size);
      wanted[c] = c > 0 && own.equals(wanted[0]) ? wanted[0] : own;
      missing[c] = image.missing(wanted[c], planes[c]);
    }
  }

  /** Returns the volume that has only every so many positions along this one's last axis. */
  public ImageVolume everyNthFrame(int first, int step) {
    int[] size = size().clone();
    int last = size.length - 1;
    int depth = planes[0].length / size[last];
    size[last] = (size[last] - first + step - 1) / step;
    int[][] chosen = new int[channels()][depth * size[last]];
    for (int c = 0; c < chosen.length; c++) {
      int[] own = planes[c];
      Arrays.setAll(chosen[c], k -> own[(first + k / depth * step) * depth + k % depth]);
    }
    return new ImageVolume(image, chosen, size, along, balance);
  }

  /** Returns each of this volume's planes as a volume with the same channels. */
  public List<ImageVolume> planes() {
    return IntStream.range(0, planes[0].length)
        .mapToObj(
            k ->
                new ImageVolume(image, Arrays.stream(planes).mapToInt(own -> own[k]).toArray(), ""))
        .collect(Collectors.toList());
  }

  /** Returns the number of samples to fill, over all channels. */
  public long wantedSamples() {
    return Arrays.stream(wanted).mapToLong(RunLengthMask::pixels).sum();
  }

  @Override
  public int channels() {
    return planes.length;
  }

  /** Returns the image that this is a part of. */
  public MaskedImage image() {
    return image;
  }

  /** Returns the letters of the axes beyond the plane that this volume has. */
  public String along() {
    return along;
  }

  /** Returns the index in the image of the plane that holds a row of a channel. */
  public int planeOf(int channel, int row) {
    return planes[channel][row / wanted[0].size(1)];
  }

  /** Returns this volume with nothing to fill in some of the image's planes. They stay missing. */
  public ImageVolume skipping(BitSet imagePlanes) {
    RunLengthMask[] rest = new RunLengthMask[channels()];
    Arrays.setAll(
        rest,
        c ->
            imagePlanes.isEmpty()
                ? wanted[c]
                : wanted[c].inRows(row -> !imagePlanes.get(planeOf(c, row))));
    return new ImageVolume(this, rest, balance);
  }

  /** Returns the extent of the whole image along each of its axes. */
  public long[] imageDimensions() {
    return image.layout.dimensions().clone();
  }

  /** Returns which of the image's channels one of this volume's is. */
  public int imageChannel(int channel) {
    return image.layout.position(planes[channel][0], 'C');
  }

  /**
   * Returns a channel's number in the whole image, if this volume's image is a window of a larger
   * one.
   */
  public int absoluteChannel(int channel) {
    return (int) Math.max(0, image.rows.origin(image.layout.axis('C'))) + imageChannel(channel);
  }

  /** Returns the index in the image of a channel's first plane. No other volume shares it. */
  public int firstPlane(int channel) {
    return planes[channel][0];
  }

  /** Returns the part of another mask of the image that lies over a channel of this volume. */
  public RunLengthMask select(RunLengthMask mask, long[] maskDimensions, int channel) {
    return new BroadcastMask(mask, maskDimensions, image.layout).select(planes[channel], size());
  }

  /** Names a channel of this volume as a user would. */
  public String describe(int channel) {
    boolean alike = true;
    for (RunLengthMask holes : missing) {
      alike &= holes.equals(missing[0]);
    }
    return image.layout.describe(planes[channel][0], channels() > 1 && alike ? along + "C" : along);
  }

  @Override
  public double[] spacing() {
    return image.layout.spacingOf(along);
  }

  @Override
  public RunLengthMask wanted(int channel) {
    return wanted[channel];
  }

  @Override
  public RunLengthMask missing(int channel) {
    return missing[channel];
  }

  /** Returns this volume with its channels on comparable scales: see {@link ChannelBalance}. */
  public ImageVolume balanced() {
    if (channels() == 1) {
      return this;
    }
    IntensityRange[] ranges = new IntensityRange[channels()];
    Arrays.setAll(ranges, c -> image.range(imageChannel(c)));
    return new ImageVolume(this, wanted, ChannelBalance.of(ranges));
  }

  @Override
  public double gain(int channel) {
    return balance.gain(channel);
  }

  @Override
  public IntensityRange range() {
    return joint(c -> image.range(imageChannel(c)));
  }

  @Override
  public IntensityRange bounds() {
    return joint(c -> image.rows.bounds());
  }

  private IntensityRange joint(IntFunction<IntensityRange> ofChannel) {
    IntensityRange range = IntensityRange.EMPTY;
    for (int c = 0; c < channels(); c++) {
      range = range.union(balance.apply(c, ofChannel.apply(c)));
    }
    return range;
  }

  @Override
  public IntensityRange inliers(int channel) {
    return balance.apply(channel, image.inliers(imageChannel(channel)));
  }

  @Override
  public IntensityRange knownRange(int channel) {
    return balance.apply(channel, image.knownRange(imageChannel(channel)));
  }

  @Override
  public double zero(int channel) {
    return balance.apply(channel, 0);
  }

  /** Returns whether the image holds whole numbers. */
  public boolean isInteger() {
    return image.rows.isInteger();
  }

  @Override
  public PhotonStatistics photons(int channel) {
    return balance.isNeutral(channel) ? imagePhotons(channel) : MaskedVolume.super.photons(channel);
  }

  /** Returns a channel's statistics on the image's own scale, as they were before any write. */
  private PhotonStatistics imagePhotons(int channel) {
    synchronized (photons) {
      if (photons[channel] == null) {
        photons[channel] =
            PhotonStatistics.of(
                missing[channel], new PlaneAccess(image.rows.cursor(), planes, false), channel);
      }
      return photons[channel];
    }
  }

  @Override
  public Access access() {
    return balance.over(new PlaneAccess(image.rows.cursor(), planes, true));
  }

  /**
   * Returns access for reading on the image's own scale, which is quicker to make than {@link
   * #access()}.
   */
  public Access reader() {
    return new PlaneAccess(image.rows.cursor(), planes, false);
  }

  /** Returns access to the same pixels of an auxiliary image. */
  public Access access(AuxiliaryImage auxiliary) {
    int[][] mapped = new int[planes.length][planes[0].length];
    for (int c = 0; c < planes.length; c++) {
      for (int k = 0; k < planes[c].length; k++) {
        mapped[c][k] = auxiliary.planes[planes[c][k]];
      }
    }
    return new PlaneAccess(auxiliary.rows.cursor(), mapped, false);
  }

  /** Returns access to the numbers that are kept for this volume's masked pixels. */
  public Access access(MaskValues values) {
    return new PlaneAccess(values, planes, false);
  }

  /** Returns access to an auxiliary image that holds intensities, on this volume's scale. */
  public Access intensities(AuxiliaryImage auxiliary) {
    return balance.over(access(auxiliary));
  }

  private final class PlaneAccess implements Access {
    private final RowAccess.Cursor cursor;
    private final int[][] planeOf;
    private final int height = wanted[0].size(1);

    /** The statistics of each channel whose low counts are dithered. */
    private final @Nullable PhotonStatistics[] dithered = new PhotonStatistics[channels()];

    /** The declared bounds of each channel that has any. */
    private final @Nullable IntensityRange[] limits = new IntensityRange[channels()];

    PlaneAccess(RowAccess.Cursor cursor, int[][] planeOf, boolean writesFill) {
      this.cursor = cursor;
      this.planeOf = planeOf;
      for (int c = 0; writesFill && c < dithered.length; c++) {
        dithered[c] = isInteger() && CountDither.isNeeded(imagePhotons(c)) ? imagePhotons(c) : null;
        limits[c] = image.limits(imageChannel(c));
      }
    }

    @Override
    public void read(int channel, int row, int x, int length, double[] target) {
      int index = row < height ? 0 : row / height;
      cursor.read(planeOf[channel][index], row - index * height, x, length, target);
    }

    @Override
    public void write(int channel, int row, int x, int length, double[] source) {
      int index = row < height ? 0 : row / height;
      int plane = planeOf[channel][index];
      int y = row - index * height;
      PhotonStatistics counts = dithered[channel];
      if (counts != null) {
        long line = image.origin(1) + y + (image.planeKey(plane) >>> 44);
        CountDither.round(source, length, line, image.origin(0) + x, counts);
      }
      IntensityRange bounds = limits[channel];
      for (int i = 0; bounds != null && i < length; i++) {
        source[i] = Math.max(bounds.low(), Math.min(bounds.high(), source[i]));
      }
      cursor.write(plane, y, x, length, source);
    }
  }
}
