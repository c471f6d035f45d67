package lacuna.job.mask;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.SharedCache;
import lacuna.image.Xyczt;
import lacuna.ops.Mask;
import net.imglib2.AbstractInterval;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.util.Intervals;

/**
 * A mask of an XYCZT image that is never held in memory whole: any interval of it is computed when
 * it is asked for. If its size along C, Z or T is 1, it applies to every channel, slice or frame of
 * the image. Immutable, and safe to use from many threads.
 */
public final class LazyMask extends AbstractInterval {
  /** An image is turned into a mask in pieces of about so many samples, whose runs are cached. */
  private static final int PIECE_SAMPLES = 1 << 19;

  private final Function<Interval, Mask> reader;

  /**
   * Describes a mask by how it is computed.
   *
   * @param reader returns the mask of any interval inside the size
   */
  public LazyMask(long[] size, Function<Interval, Mask> reader) {
    super(size);
    this.reader = reader;
  }

  /** Wraps a mask with the axes XYCZT, or with the first few of them. */
  public static LazyMask of(Mask mask) {
    long[] own = mask.dimensions();
    long[] size = LongStream.range(0, AXES).map(a -> a < own.length ? own[(int) a] : 1).toArray();
    return new LazyMask(size, IntervalMasks.reshape(mask, size)::crop);
  }

  /** Returns the mask of an image in which no pixel is set. */
  public static LazyMask none(Interval image) {
    return of(Mask.builder(image.dimension(X), image.dimension(Y)).build());
  }

  /** Returns a mask that is computed in whole cells, the most recent of which are cached. */
  public static LazyMask ofCells(CellGrid grid, Function<Interval, Mask> cellReader) {
    SharedCache<Interval, Mask> cache =
        SharedCache.weighing(cellReader, mask -> 300 + 16L * mask.runCount());
    return new LazyMask(
        grid.getImgDimensions(),
        part -> {
          List<Interval> cells = Xyczt.cells(grid, part);
          if (cells.size() == 1) {
            return IntervalMasks.reframe(cache.get(cells.get(0)), cells.get(0), part);
          }
          Mask.Builder mask = Mask.builder(part.dimensionsAsLongArray());
          cells.forEach(cell -> IntervalMasks.add(cache.get(cell), cell, mask, part));
          return mask.build();
        });
  }

  /** Returns the samples of an image that a function picks from each block of it. */
  public static LazyMask of(LazyImage image, Function<SampleBlock, Mask> pick) {
    int[] piece = image.grid.getCellDimensions();
    long row = Intervals.numElements(piece) / piece[Y];
    long rows = Math.max(1, PIECE_SAMPLES / row);
    // Thin strips are joined, and large planes are cut into bands.
    piece[Y] = (int) Math.min(image.height(), rows < piece[Y] ? rows : rows - rows % piece[Y]);
    return ofCells(
        new CellGrid(image.dimensionsAsLongArray(), piece), cell -> pick.apply(image.read(cell)));
  }

  /** Returns the samples of an image that are not zero. */
  public static LazyMask nonZero(LazyImage image) {
    return image.isInMemory()
        ? ofCells(
            new CellGrid(image.dimensionsAsLongArray(), Intervals.dimensionsAsIntArray(image)),
            all -> Mask.of(image.pixels()))
        : of(image, block -> Mask.of(block.img()));
  }

  /** Returns the part of this mask's own size that applies to an interval of the image. */
  private Interval project(Interval part) {
    return Xyczt.interval(
        axis -> dimension(axis) == 1 ? 0 : part.min(axis),
        axis -> dimension(axis) == 1 ? 1 : part.max(axis) + 1);
  }

  /** Returns the mask of an interval of the image, with size 1 wherever this mask has. */
  public Mask compact(Interval part) {
    return reader.apply(project(part));
  }

  /** Returns the mask of an interval of the image, with the interval's size. */
  public Mask in(Interval part) {
    return compact(part).expand(part.dimensionsAsLongArray());
  }

  /** Returns whether any pixel of an interval of the image is set. */
  public boolean touches(Interval part) {
    return compact(part).count() > 0;
  }

  /** Returns whether no pixel is set. It reads the mask only as far as the first that is. */
  public boolean isEmpty() {
    return BlockGrids.blocks(BlockGrids.forMask(dimensionsAsLongArray())).stream()
        .noneMatch(this::touches);
  }

  public LazyMask invert() {
    return new LazyMask(dimensionsAsLongArray(), part -> reader.apply(part).invert());
  }

  /** Returns this mask widened in each plane, as by {@link Mask#grow}. */
  public LazyMask grow(int pixels) {
    long[] margin = {pixels, pixels, 0, 0, 0};
    return pixels == 0
        ? this
        : new LazyMask(
            dimensionsAsLongArray(),
            part -> {
              Interval wide = BlockGrids.grow(part, margin, this);
              return IntervalMasks.reframe(reader.apply(wide).grow(pixels), wide, part);
            });
  }

  public LazyMask union(LazyMask other) {
    return combine(other, Mask::union);
  }

  public LazyMask intersect(LazyMask other) {
    return combine(other, Mask::intersect);
  }

  public LazyMask minus(LazyMask other) {
    return combine(other, Mask::minus);
  }

  private LazyMask combine(LazyMask other, BinaryOperator<Mask> operation) {
    return new LazyMask(
        Intervals.union(this, other).dimensionsAsLongArray(),
        part -> operation.apply(in(part), other.compact(part)));
  }

  /** Returns a mask in which each group of so many channels has become one, set where any was. */
  public LazyMask mergeChannels(int group) {
    return dimension(C) == 1 || group == 1
        ? this
        : new LazyMask(
            Xyczt.with(this, C, 0, dimension(C) / group).dimensionsAsLongArray(),
            part -> {
              Interval all = Xyczt.with(part, C, part.min(C) * group, (part.max(C) + 1) * group);
              return IntervalMasks.merge(reader.apply(all), C, group);
            });
  }

  /**
   * Returns a mask with other positions along C, Z or T.
   *
   * @param origin gives, for each of so many new positions, the old one whose pixels it has
   */
  public LazyMask rearrange(int axis, long count, LongUnaryOperator origin) {
    return new LazyMask(
        Xyczt.with(this, axis, 0, count).dimensionsAsLongArray(),
        part -> {
          Mask.Builder mask = Mask.builder(part.dimensionsAsLongArray());
          for (long at = part.min(axis); at <= part.max(axis); at++) {
            long from = origin.applyAsLong(at);
            IntervalMasks.add(
                in(Xyczt.with(part, axis, from, from + 1)),
                Xyczt.with(part, axis, at, at + 1),
                mask,
                part);
          }
          return mask.build();
        });
  }

  /** Returns a mask in which each channel stands so many times in a row, unless one is for all. */
  public LazyMask repeatChannels(int group) {
    return dimension(C) == 1 || group == 1
        ? this
        : rearrange(C, dimension(C) * group, c -> c / group);
  }

  /**
   * Returns this mask with its slices as frames or the reverse. It must have only one of the two.
   */
  public LazyMask swapSlicesAndFrames() {
    UnaryOperator<Interval> swap = part -> Intervals.permuteAxes(part, Z, T);
    return new LazyMask(
        swap.apply(this).dimensionsAsLongArray(),
        part ->
            IntervalMasks.reshape(reader.apply(swap.apply(part)), part.dimensionsAsLongArray()));
  }

  /** Returns this mask with the full size of an image. */
  public LazyMask expand(Interval image) {
    return new LazyMask(image.dimensionsAsLongArray(), this::in);
  }

  /** Returns this mask upside down. */
  public LazyMask flipRows() {
    return new LazyMask(
        dimensionsAsLongArray(),
        part -> {
          Mask.Builder mask = Mask.builder(part.dimensionsAsLongArray());
          int last = (int) part.dimension(Y) - 1;
          reader
              .apply(Xyczt.with(part, Y, max(Y) - part.max(Y), dimension(Y) - part.min(Y)))
              .forEachRun((plane, y, x, length) -> mask.add(plane, last - y, x, length));
          return mask.build();
        });
  }

  /** Returns the pixels that are set in any channel of one slice and frame, as a 2D mask. */
  public Mask plane(int slice, int frame) {
    Interval plane = ImageViews.position(this, slice, frame);
    return IntervalMasks.reshape(
        IntervalMasks.flatten(compact(plane), C), dimension(X), dimension(Y));
  }

  /** Returns an 8-bit image of this mask's own size that is 255 where it is set. */
  public LazyImage asImage(ImageMetadata metadata) {
    return new LazyImage(
        SampleType.UINT8,
        LazyImage.bandGrid(dimensionsAsLongArray()),
        metadata,
        part -> {
          SampleBlock block = new SampleBlock(part, SampleType.UINT8);
          reader
              .apply(part)
              .forEachRun(
                  (plane, y, x, length) -> {
                    int first = block.row(plane, y) + x;
                    Arrays.fill((byte[]) block.array, first, first + length, (byte) 255);
                  });
          return block;
        });
  }
}
