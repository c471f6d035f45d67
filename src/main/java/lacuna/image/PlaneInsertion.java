package lacuna.image;

import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.Z;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import lacuna.core.RefusedInputException;
import net.imglib2.img.cell.CellGrid;

/**
 * Lengthens an image by inserting frames that were never recorded, so that they can then be filled.
 * An image with only one frame gets slices instead. Whatever is attached to a plane, such as its
 * label or a ROI, moves with that plane.
 */
public final class PlaneInsertion {
  /** A kept header that refers to planes, such as an overlay. */
  public interface Movable {
    /** Returns the header for the longer image. */
    Object movedBy(PlaneInsertion insertion);
  }

  /** The lengthened axis: {@link Xyczt#T} or {@link Xyczt#Z}. */
  public final int axis;

  /** The length of that axis in the result. */
  public final int count;

  /** The image that lacks the planes. */
  public final LazyImage source;

  /** The positions in the result, from 0, that are new. */
  private final BitSet inserted;

  /** The position in the result of each of the source's. */
  private final int[] moved;

  /** Takes the new positions, counted from 0 in the result. */
  public PlaneInsertion(LazyImage source, BitSet inserted) {
    this.source = source;
    this.inserted = inserted;
    axis = source.frames() > 1 ? T : Z;
    int old = (int) source.dimension(axis);
    count = old + inserted.cardinality();
    if (old == 1) {
      throw new RefusedInputException(
          "The image ("
              + source
              + ") has no frames or slices to insert among. Set its axes in Image > Properties.");
    } else if (inserted.length() > count) {
      throw new RefusedInputException(
          ("insert cannot add " + noun() + " " + inserted.length())
              + (": the image's " + old + " and the " + inserted.cardinality() + " to insert")
              + (" make only " + count + " " + noun() + "s.")
              + (" Give the numbers that the new " + noun() + "s will have in the result."));
    }
    moved = IntStream.range(0, count).filter(position -> !inserted.get(position)).toArray();
  }

  /** Returns the new positions in words, such as "frame 3" or "slices 2,4-5". */
  public String inWords() {
    StringJoiner list = new StringJoiner(",");
    int first = inserted.nextSetBit(0);
    while (first >= 0) {
      int end = inserted.nextClearBit(first);
      list.add(end == first + 1 ? Integer.toString(end) : (first + 1) + "-" + end);
      first = inserted.nextSetBit(end);
    }
    return noun() + (inserted.cardinality() == 1 ? " " : "s ") + list;
  }

  /** Returns "frame" or "slice". */
  public String noun() {
    return axis == T ? "frame" : "slice";
  }

  /** Returns whether a position along the axis of the result is new. */
  public boolean isNew(long position) {
    return inserted.get((int) position);
  }

  /** Returns the source's position for one in the result. For a new one it is that before it. */
  public int origin(long position) {
    int found = Arrays.binarySearch(moved, (int) position);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  /**
   * Returns where one of the source's planes is in the result. Both count from 0, and a number that
   * is outside the source stays as it is.
   *
   * @param perPosition the planes at each position along the axis; 1 to move a position itself
   */
  public int move(int plane, int perPosition) {
    int position = plane / perPosition;
    return plane < 0 || position >= moved.length
        ? plane
        : plane + (moved[position] - position) * perPosition;
  }

  /** Returns the longer image, in which an inserted plane repeats its neighbour. */
  public LazyImage image() {
    ImageMetadata metadata = source.metadata.copy();
    metadata.file = null;
    metadata.planeFiles.clear();
    metadata.planeLabels.clear();
    List<String> labels = source.metadata.planeLabels;
    int perPosition = source.planeCount() / moved.length;
    for (int n = 0; n < count * perPosition; n++) {
      int from = origin(n / perPosition) * perPosition + n % perPosition;
      metadata.planeLabels.add(
          isNew(n / perPosition) ? "inserted" : from < labels.size() ? labels.get(from) : "");
    }
    if (axis == Z) {
      // The origin stays on the same slice.
      int slice = (int) Math.max(0, Math.min(moved.length - 1, metadata.origin[2]));
      metadata.origin[2] += moved[slice] - slice;
    }
    for (Movable header : source.metadata.headers(Movable.class)) {
      metadata.keep(header.movedBy(this));
    }
    return lengthen(source).with(metadata);
  }

  /**
   * Returns a map of the source as one of the longer image. One without that axis stays as it is.
   */
  public LazyImage lengthen(LazyImage image) {
    if (image.dimension(axis) == 1) {
      return image;
    }
    long[] size = image.dimensionsAsLongArray();
    size[axis] = count;
    return new LazyImage(
        image.type,
        new CellGrid(size, image.grid.getCellDimensions()),
        image.metadata,
        part -> {
          SampleBlock block = new SampleBlock(part, image.type);
          for (long at = part.min(axis); at <= part.max(axis); at++) {
            SampleBlock piece = image.read(Xyczt.with(part, axis, origin(at), origin(at) + 1L));
            block.paste(piece.movedTo(Xyczt.with(part, axis, at, at + 1)));
          }
          return block;
        });
  }
}
