package lacuna.imagej.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.PointRoi;
import ij.gui.Roi;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.view.Views;
import org.jspecify.annotations.Nullable;

/**
 * Makes room for frames, or for slices if there is only one frame, that are absent from an image.
 * All that refers to a position along that axis moves with its plane.
 */
public final class PlaneInsertion {
  private final ImagePlus source;
  private final HyperstackAxes shape;
  private final boolean alongTime;

  /** The positions in the result, from 0, that are new. */
  private final BitSet inserted;

  /** The position in the result of each of the source's. */
  private final int[] moved;

  private final int count;

  /** Takes the new positions, counted from 0 in the result. */
  public PlaneInsertion(ImagePlus source, BitSet inserted) {
    this.source = source;
    this.inserted = inserted;
    shape = HyperstackAxes.of(source);
    alongTime = shape.frames > 1;
    int old = alongTime ? shape.frames : shape.slices;
    count = old + inserted.cardinality();
    if (old == 1) {
      throw new BadInputException(
          "The image ("
              + shape
              + ") has no frames or slices to insert among. Set its axes in Image > Properties.");
    } else if (inserted.length() > count) {
      throw new BadInputException(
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
    return alongTime ? "frame" : "slice";
  }

  /**
   * Returns the source's position for one in the result: its own, or for a new one that before it.
   */
  private int origin(int position) {
    int found = Arrays.binarySearch(moved, position);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  /**
   * Returns the longer image. It shares the source's planes, and an inserted one repeats its
   * neighbour.
   */
  public ImagePlus image() {
    int perPosition = shape.planes() / moved.length;
    TypedStack typed = TypedStack.of(source);
    Object[] planes = new Object[count * perPosition];
    ImageStack stack =
        typed == null
            ? new ImageStack(shape.width, shape.height)
            : new TypedStack(shape.width, shape.height, typed.type, planes);
    for (int n = 0; n < planes.length; n++) {
      int from = origin(n / perPosition) * perPosition + n % perPosition;
      planes[n] = typed == null ? StackArrays.read(source, from) : typed.planes[from];
      if (typed == null) {
        stack.addSlice(null, planes[n]);
      }
      stack.setSliceLabel(
          inserted.get(n / perPosition)
              ? "inserted"
              : source.getImageStack().getSliceLabel(from + 1),
          n + 1);
    }
    ImagePlus image =
        ImagePlusMetadata.wrapWithDisplaySettings(
            stack, source, alongTime ? shape.slices : count, alongTime ? count : 1);
    image.setTitle(source.getTitle());
    ImagePlusMetadata.copyMetadata(source, image);
    if (!alongTime) {
      // The origin stays on the same slice.
      double origin = image.getCalibration().zOrigin;
      int slice = (int) Math.max(0, Math.min(moved.length - 1, origin));
      image.getCalibration().zOrigin = origin + moved[slice] - slice;
    }
    for (Roi roi : image.getOverlay() == null ? new Roi[0] : image.getOverlay().toArray()) {
      move(roi, perPosition);
    }
    image.setPositionWithoutUpdate(
        source.getC(),
        alongTime ? source.getZ() : move(source.getZ(), 1),
        alongTime ? move(source.getT(), 1) : 1);
    return image;
  }

  /**
   * Returns the new number, from 1, of one of so many planes at each position. 0 means all, and
   * stays.
   */
  private int move(int number, int perPosition) {
    int position = (number - 1) / perPosition;
    return number < 1 || position >= moved.length
        ? number
        : number + (moved[position] - position) * perPosition;
  }

  private void move(Roi roi, int perPosition) {
    if (roi instanceof PointRoi
        && IntStream.range(0, roi.size()).anyMatch(i -> ((PointRoi) roi).getPointPosition(i) > 0)) {
      PointRoi points = (PointRoi) roi;
      int[] counters = points.getCounters();
      for (int i = 0; i < points.size(); i++) {
        // ImageJ packs a point's position above its counter.
        counters[i] = move(points.getPointPosition(i), perPosition) << 8 | (counters[i] & 0xff);
      }
      points.setCounters(counters);
    } else if (roi.hasHyperStackPosition()) {
      roi.setPosition(
          roi.getCPosition(),
          alongTime ? roi.getZPosition() : move(roi.getZPosition(), 1),
          alongTime ? move(roi.getTPosition(), 1) : roi.getTPosition());
    } else if (roi.getPosition() > 0) {
      roi.setPosition(move(roi.getPosition(), perPosition));
    }
  }

  /** Returns the index of the lengthened axis among those of {@link HyperstackAxes#dimensions}. */
  private int axis() {
    return shape.layout().indexOf(alongTime ? 'T' : 'Z');
  }

  /**
   * Returns a mask of the source as one of the longer image.
   *
   * @param withInserted whether the inserted planes are in it, wholly, or not at all
   */
  public Mask lengthen(@Nullable Mask mask, boolean withInserted) {
    long[] size = mask == null ? shape.dimensions(1, 1, 1) : mask.dimensions();
    size[axis()] = moved.length;
    long[] longer = size.clone();
    longer[axis()] = count;
    int stride = (int) Arrays.stream(size, 2, axis()).reduce(1, Math::multiplyExact);
    Mask.Builder builder = Mask.builder(longer);
    if (mask != null) {
      mask.expand(size)
          .forEachRun(
              (plane, y, x, length) -> builder.add(move(plane + 1, stride) - 1, y, x, length));
    }
    for (int plane = 0; withInserted && plane < count * stride; plane++) {
      for (int y = 0; inserted.get(plane / stride) && y < shape.height; y++) {
        builder.add(plane, y, 0, shape.width);
      }
    }
    return builder.build();
  }

  /** Returns a view of an auxiliary image of the source as one of the longer image. */
  public <T> RandomAccessibleInterval<T> lengthen(RandomAccessibleInterval<T> image) {
    if (image.numDimensions() <= axis() || image.dimension(axis()) == 1) {
      return image;
    }
    List<RandomAccessibleInterval<T>> parts = new ArrayList<>();
    for (int position = 0; position < count; position++) {
      parts.add(Views.hyperSlice(image, axis(), origin(position)));
    }
    return Views.moveAxis(Views.stack(parts), image.numDimensions() - 1, axis());
  }
}
