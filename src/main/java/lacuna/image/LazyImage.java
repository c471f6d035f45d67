package lacuna.image;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import lacuna.core.HeapGuard;
import net.imglib2.AbstractInterval;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * An image with the axes XYCZT whose samples are read when they are asked for, by any number of
 * threads. Files, ImageJ's windows and the results of jobs are all of this type.
 *
 * <pre>{@code
 * for (Interval band : lazyImage.bands()) {
 *   SampleBlock block = lazyImage.read(band);
 * }
 * }</pre>
 */
public final class LazyImage extends AbstractInterval {
  /** The samples in a band of rows, or in a cell of {@link #pixels}, unless one row has more. */
  private static final int BAND_SAMPLES = 1 << 19;

  /** The samples in one of the {@link #blocks}, unless one cell of the storage has more. */
  private static final int BLOCK_SAMPLES = 1 << 20;

  public final SampleType type;
  public final ImageMetadata metadata;

  /** The pieces in which the image is stored, and so is read fastest: strips, tiles or planes. */
  public final CellGrid grid;

  private final Function<Interval, SampleBlock> reader;
  private final Object @Nullable [] planes;

  /**
   * Describes an image by how any interval of it is read.
   *
   * @param reader returns a new block of an interval; several threads may call it at once
   */
  public LazyImage(
      SampleType type,
      CellGrid grid,
      ImageMetadata metadata,
      Function<Interval, SampleBlock> reader) {
    this(type, grid, metadata, reader, null);
  }

  private LazyImage(
      SampleType type,
      CellGrid grid,
      ImageMetadata metadata,
      Function<Interval, SampleBlock> reader,
      Object @Nullable [] planes) {
    super(grid.getImgDimensions());
    this.type = type;
    this.grid = grid;
    this.metadata = metadata;
    this.reader = reader;
    this.planes = planes;
  }

  /** Returns an image that is read in whole cells, the most recent of which are cached. */
  public static LazyImage ofCells(
      SampleType type,
      CellGrid grid,
      ImageMetadata metadata,
      Function<Interval, SampleBlock> cellReader) {
    SharedCache<Interval, SampleBlock> cache = SharedCache.ofBlocks(type, cellReader);
    return new LazyImage(type, grid, metadata, part -> assemble(type, grid, part, cache::get));
  }

  /**
   * Returns an image whose reader takes a rectangle of one plane, and returns a new block of it.
   */
  public static LazyImage ofPlaneParts(
      SampleType type,
      CellGrid grid,
      ImageMetadata metadata,
      Function<Interval, SampleBlock> reader) {
    return new LazyImage(
        type,
        grid,
        metadata,
        part -> {
          int count = Xyczt.planeCount(part);
          SampleBlock block = count == 1 ? reader.apply(part) : new SampleBlock(part, type);
          for (int n = 0; count > 1 && n < count; n++) {
            block.paste(reader.apply(Xyczt.plane(part, n)));
          }
          return block;
        });
  }

  /** Returns an image in memory, which shares the arrays of its planes. */
  public static LazyImage ofPlanes(
      SampleType type, long[] size, ImageMetadata metadata, Object[] planes) {
    LazyImage image = ofPlanes(type, size, metadata, n -> planes[n]);
    return new LazyImage(type, image.grid, metadata, image.reader, planes);
  }

  /** Returns an image whose planes' arrays are at hand. They are neither cached nor changed. */
  public static LazyImage ofPlanes(
      SampleType type, long[] size, ImageMetadata metadata, IntFunction<Object> planes) {
    CellGrid grid = planeGrid(size);
    Interval whole = Xyczt.interval(axis -> 0, axis -> size[axis]);
    Function<Interval, SampleBlock> plane =
        cell -> new SampleBlock(cell, type, planes.apply(Xyczt.planeNumber(whole, cell)));
    return new LazyImage(type, grid, metadata, part -> assemble(type, grid, part, plane));
  }

  /** Returns the grid whose cells are the planes of an image of some size. */
  public static CellGrid planeGrid(long... size) {
    return new CellGrid(size, new int[] {(int) size[X], (int) size[Y], 1, 1, 1});
  }

  /** Returns the grid whose cells are bands of whole rows of one plane, of a few megabytes. */
  public static CellGrid bandGrid(long... size) {
    long rows = Math.max(1, Math.min(size[Y], BAND_SAMPLES / size[X]));
    return new CellGrid(size, new int[] {(int) size[X], (int) rows, 1, 1, 1});
  }

  /**
   * Returns a grid whose cells have a few megabytes, and are made of whole cells of another. Only a
   * cell that is whole rows of one plane is ever split.
   */
  public static CellGrid blockGrid(CellGrid storage) {
    long[] size = storage.getImgDimensions();
    int[] cell = new int[size.length];
    Arrays.setAll(cell, axis -> (int) Math.min(size[axis], storage.cellDimension(axis)));
    if (cell[X] == size[X] && cell[Z] == 1 && cell[T] == 1) {
      cell[Y] = (int) Math.min(cell[Y], Math.max(1, BLOCK_SAMPLES / ((long) cell[X] * cell[C])));
    }
    for (int axis = X; axis <= T && (axis == X || cell[axis - 1] == size[axis - 1]); axis++) {
      long times = Math.max(1, BLOCK_SAMPLES / Intervals.numElements(cell));
      cell[axis] = (int) Math.min(size[axis], cell[axis] * times);
    }
    return new CellGrid(size, cell);
  }

  private static SampleBlock assemble(
      SampleType type, CellGrid grid, Interval part, Function<Interval, SampleBlock> cells) {
    SampleBlock block = new SampleBlock(part, type);
    for (Interval cell : Xyczt.cells(grid, part)) {
      block.paste(cells.apply(cell));
    }
    return block;
  }

  public int width() {
    return (int) dimension(X);
  }

  public int height() {
    return (int) dimension(Y);
  }

  /** Returns the number of channels. Red, green and blue count as three. */
  public int channels() {
    return (int) dimension(C);
  }

  public int slices() {
    return (int) dimension(Z);
  }

  public int frames() {
    return (int) dimension(T);
  }

  public int planeCount() {
    return Xyczt.planeCount(this);
  }

  /**
   * Returns a new block of an interval inside the image, which the caller may change.
   *
   * @throws RuntimeException with a message for the user, if the storage is damaged there
   */
  public SampleBlock read(Interval interval) {
    if (!Intervals.isEmpty(interval) && !Intervals.contains(this, interval)) {
      throw new IndexOutOfBoundsException(Intervals.toString(interval) + " is outside " + this);
    }
    return Intervals.isEmpty(interval) ? new SampleBlock(interval, type) : reader.apply(interval);
  }

  /** Returns a new array of a plane's samples. */
  public Object plane(int index) {
    return read(Xyczt.plane(this, index)).array;
  }

  /** Returns a plane's array, which nobody may change: the image's own if it is in memory. */
  public Object sharedPlane(int index) {
    return planes == null ? plane(index) : planes[index];
  }

  /** Returns intervals that cover the image, and are read faster than any others of their size. */
  public List<Interval> blocks() {
    return Xyczt.cells(blockGrid(grid), this);
  }

  /** Returns bands of rows that cover the image, plane by plane and from the first row. */
  public List<Interval> bands() {
    return Xyczt.cells(bandGrid(dimensionsAsLongArray()), this);
  }

  /** Returns whether {@link #pixels} wraps arrays in memory. */
  public boolean isInMemory() {
    return planes != null;
  }

  /** Returns a view for reading only. It loads cells into a cache of bounded size. */
  public RandomAccessibleInterval<? extends RealType<?>> pixels() {
    long[] size = dimensionsAsLongArray();
    if (planes != null) {
      return type.wrapPlanes(planes, size);
    }
    int width = Math.min(width(), grid.cellDimension(X));
    int height = Math.max(1, Math.min(grid.cellDimension(Y), BAND_SAMPLES / width));
    CellGrid cells = new CellGrid(size, new int[] {width, height, 1, 1, 1});
    SharedCache<Interval, SampleBlock> cache = SharedCache.ofBlocks(type, reader);
    return type.wrapCells(cells, cell -> cache.get(cell).array);
  }

  /** Returns this image with all its planes read, or refuses one that the heap cannot hold. */
  public LazyImage inMemory() {
    if (planes != null) {
      return this;
    }
    HeapGuard.require(((double) width() * height() * type.heapBytes() + 64) * planeCount());
    Object[] all = new Object[planeCount()];
    Arrays.setAll(all, this::plane);
    return ofPlanes(type, dimensionsAsLongArray(), metadata, all);
  }

  /** Returns the same samples with other metadata. */
  public LazyImage with(ImageMetadata other) {
    return new LazyImage(type, grid, other, reader, planes);
  }

  /** Returns a view of so many channels, each of which is one of this image's. */
  public LazyImage selectChannels(int count, IntUnaryOperator source) {
    long[] size = dimensionsAsLongArray();
    size[C] = count;
    return ofPlaneParts(
        type,
        new CellGrid(size, grid.getCellDimensions()),
        metadata,
        part -> {
          long c = source.applyAsInt((int) part.min(C));
          return read(Xyczt.with(part, C, c, c + 1)).movedTo(part);
        });
  }

  /** Returns a view in another type, whose values are rounded and clamped. */
  public LazyImage as(SampleType target) {
    return target == type ? this : map(target, block -> block.as(target));
  }

  /** Returns a view whose blocks are made from this image's. The function may change its input. */
  public LazyImage map(SampleType target, UnaryOperator<SampleBlock> function) {
    return new LazyImage(target, grid, metadata, part -> function.apply(reader.apply(part)));
  }

  /** Describes the size and type, such as "512x512 uint16, 2 channels, 30 slices". */
  @Override
  public String toString() {
    return (width() + "x" + height() + " " + type.key())
        + (channels() > 1 ? ", " + channels() + " channels" : "")
        + (slices() > 1 ? ", " + slices() + " slices" : "")
        + (frames() > 1 ? ", " + frames() + " frames" : "");
  }
}
