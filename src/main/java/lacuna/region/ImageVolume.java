package lacuna.region;

import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/** The planes of a {@link MaskedImage} that are restored together. */
public final class ImageVolume implements MaskedVolume {
  private final MaskedImage image;
  private final String along;
  private final int[][] planes;
  private final RunLengthMask[] wanted;
  private final RunLengthMask[] missing;

  ImageVolume(MaskedImage image, int[] firstPlanes, String along) {
    this.image = image;
    this.along = along;
    int[] size = image.layout.sizeOf(along);
    planes = new int[firstPlanes.length][];
    wanted = new RunLengthMask[planes.length];
    missing = new RunLengthMask[planes.length];
    for (int c = 0; c < planes.length; c++) {
      planes[c] = image.layout.stack(firstPlanes[c], along);
      RunLengthMask own = image.wanted.select(planes[c], size);
      wanted[c] = c > 0 && own.equals(wanted[0]) ? wanted[0] : own;
      missing[c] = image.missing(wanted[c], planes[c]);
    }
  }

  @Override
  public int channels() {
    return planes.length;
  }

  /** Returns the extent of the whole image along each of its axes. */
  public long[] imageDimensions() {
    return image.layout.dimensions().clone();
  }

  /** Returns which of the image's channels one of this volume's is. */
  public int imageChannel(int channel) {
    return image.layout.position(planes[channel][0], 'C');
  }

  /** Returns the index in the image of a channel's first plane. No other volume shares it. */
  public int firstPlane(int channel) {
    return planes[channel][0];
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

  @Override
  public IntensityRange range() {
    IntensityRange range = IntensityRange.EMPTY;
    for (int c = 0; c < channels(); c++) {
      range = range.union(image.range(imageChannel(c)));
    }
    return range;
  }

  @Override
  public IntensityRange bounds() {
    return image.rows.bounds();
  }

  @Override
  public Access access() {
    return new PlaneAccess(image.rows.cursor(), planes, wanted[0].size(1));
  }

  /** Returns access to the same pixels of a companion image. */
  public Access access(AuxiliaryImage companion) {
    int[][] mapped = new int[planes.length][planes[0].length];
    for (int c = 0; c < planes.length; c++) {
      for (int k = 0; k < planes[c].length; k++) {
        mapped[c][k] = companion.planes[planes[c][k]];
      }
    }
    return new PlaneAccess(companion.rows.cursor(), mapped, wanted[0].size(1));
  }

  private static final class PlaneAccess implements Access {
    private final RowAccess.Cursor cursor;
    private final int[][] planes;
    private final int height;

    PlaneAccess(RowAccess.Cursor cursor, int[][] planes, int height) {
      this.cursor = cursor;
      this.planes = planes;
      this.height = height;
    }

    @Override
    public void read(int channel, int row, int x, int length, double[] target) {
      cursor.read(planes[channel][row / height], row % height, x, length, target);
    }

    @Override
    public void write(int channel, int row, int x, int length, double[] source) {
      cursor.write(planes[channel][row / height], row % height, x, length, source);
    }
  }
}
