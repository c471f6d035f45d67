package lacuna.io.zarr;

import lacuna.image.SampleType;
import lacuna.ops.Mask;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;

/** The samples of a box, in memory, with x varying fastest. */
public final class BoxSamples {
  static final int[] PLAIN_ORDER = {XycztBox.X, XycztBox.Y, XycztBox.C, XycztBox.Z, XycztBox.T};

  final Object array;
  private final XycztBox box;
  private final SampleType type;
  private final int[] strides = new int[XycztBox.AXES];

  /** Creates a block of zeros. */
  public BoxSamples(XycztBox box, SampleType type) {
    this(box, type, type.allocate(Math.toIntExact(box.volume())), PLAIN_ORDER);
  }

  /** Wraps the samples of a chunk, whose axes are listed from the fastest. */
  BoxSamples(XycztBox box, SampleType type, Object array, int[] order) {
    this.box = box;
    this.type = type;
    this.array = array;
    int stride = 1;
    for (int axis : order) {
      strides[axis] = stride;
      stride *= (int) box.size(axis);
    }
  }

  public XycztBox box() {
    return box;
  }

  public SampleType type() {
    return type;
  }

  /** Returns a view with the axes XYCZT. */
  public Img<? extends RealType<?>> img() {
    return type.wrap(array, box.size());
  }

  /** Returns the index of a row's first sample. Plane and y count from the block's start. */
  public int row(int plane, int y) {
    return plane * strides[XycztBox.C] + y * strides[XycztBox.Y];
  }

  /** Returns the index of a position in the image. */
  public int index(long x, long y, long c, long z, long t) {
    return (int)
        ((x - box.start(XycztBox.X)) * strides[XycztBox.X]
            + (y - box.start(XycztBox.Y)) * strides[XycztBox.Y]
            + (c - box.start(XycztBox.C)) * strides[XycztBox.C]
            + (z - box.start(XycztBox.Z)) * strides[XycztBox.Z]
            + (t - box.start(XycztBox.T)) * strides[XycztBox.T]);
  }

  public double get(int index) {
    return type.get(array, index);
  }

  /** Stores a value, rounded and clamped. */
  public void set(int index, double value) {
    type.set(array, index, value);
  }

  /** Returns the first index of a range where another block is the same, or differs; or its end. */
  public int next(BoxSamples other, int from, int to, boolean same) {
    int i = from;
    if (array instanceof short[]) {
      short[] ours = (short[]) array;
      short[] theirs = (short[]) other.array;
      while (i < to && (ours[i] == theirs[i]) != same) {
        i++;
      }
    }
    while (i < to && (Double.compare(get(i), other.get(i)) == 0) != same) {
      i++;
    }
    return i;
  }

  /** Gives every sample the value in an array of one. */
  void fill(Object single) {
    int count = (int) box.volume();
    System.arraycopy(single, 0, array, 0, 1);
    for (int done = 1; done < count; done *= 2) {
      System.arraycopy(array, 0, array, done, Math.min(done, count - done));
    }
  }

  /** Copies from another block what lies in both blocks and in a box. */
  public void paste(BoxSamples source, XycztBox within) {
    XycztBox both = box.intersect(source.box).intersect(within);
    int width = (int) both.size(XycztBox.X);
    int run = strides[XycztBox.X] == 1 && source.strides[XycztBox.X] == 1 ? width : 1;
    for (int plane = 0; plane < both.planes(); plane++) {
      int from = source.corner(both, plane);
      int to = corner(both, plane);
      for (int y = 0; y < both.size(XycztBox.Y); y++) {
        for (int x = 0; x < width; x += run) {
          System.arraycopy(
              source.array,
              from + x * source.strides[XycztBox.X],
              array,
              to + x * strides[XycztBox.X],
              run);
        }
        from += source.strides[XycztBox.Y];
        to += strides[XycztBox.Y];
      }
    }
  }

  /** Copies the pixels of another block that lie in a box and in a mask of that block. */
  public void paste(BoxSamples source, XycztBox within, Mask where) {
    XycztBox both = box.intersect(within);
    long left = source.box.start(XycztBox.X);
    where.forEachRun(
        (plane, y, x, length) -> {
          long row = source.box.start(XycztBox.Y) + y;
          long from = Math.max(left + x, both.start(XycztBox.X));
          long to = Math.min(left + x + length, both.end(XycztBox.X));
          if (from < to
              && row >= both.start(XycztBox.Y)
              && row < both.end(XycztBox.Y)
              && both.plane(source.box, plane) >= 0) {
            int at = row(box.plane(source.box, plane), (int) (row - box.start(XycztBox.Y)));
            System.arraycopy(
                source.array,
                source.row(plane, y) + (int) (from - left),
                array,
                at + (int) (from - box.start(XycztBox.X)),
                (int) (to - from));
          }
        });
  }

  private int corner(XycztBox part, int plane) {
    return index(
        part.start(XycztBox.X),
        part.start(XycztBox.Y),
        part.position(plane, XycztBox.C),
        part.position(plane, XycztBox.Z),
        part.position(plane, XycztBox.T));
  }
}
