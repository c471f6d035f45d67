package lacuna.cluster.zarr;

import lacuna.ops.Mask;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;

/** The samples of a box, in memory, with x varying fastest. */
public final class Block {
  static final int[] PLAIN_ORDER = {Box.X, Box.Y, Box.C, Box.Z, Box.T};

  final Object array;
  private final Box box;
  private final SampleType type;
  private final int[] strides = new int[Box.AXES];

  /** Creates a block of zeros. */
  public Block(Box box, SampleType type) {
    this(box, type, type.allocate(Math.toIntExact(box.volume())), PLAIN_ORDER);
  }

  /** Wraps the samples of a chunk, whose axes are listed from the fastest. */
  Block(Box box, SampleType type, Object array, int[] order) {
    this.box = box;
    this.type = type;
    this.array = array;
    int stride = 1;
    for (int axis : order) {
      strides[axis] = stride;
      stride *= (int) box.size(axis);
    }
  }

  public Box box() {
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
    return plane * strides[Box.C] + y * strides[Box.Y];
  }

  /** Returns the index of a position in the image. */
  public int index(long x, long y, long c, long z, long t) {
    return (int)
        ((x - box.start(Box.X)) * strides[Box.X]
            + (y - box.start(Box.Y)) * strides[Box.Y]
            + (c - box.start(Box.C)) * strides[Box.C]
            + (z - box.start(Box.Z)) * strides[Box.Z]
            + (t - box.start(Box.T)) * strides[Box.T]);
  }

  public double get(int index) {
    return type.get(array, index);
  }

  /** Stores a value, rounded and clamped. */
  public void set(int index, double value) {
    type.set(array, index, value);
  }

  /** Returns the first index of a range where another block is the same, or differs; or its end. */
  public int next(Block other, int from, int to, boolean same) {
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
  public void paste(Block source, Box within) {
    Box both = box.intersect(source.box).intersect(within);
    int width = (int) both.size(Box.X);
    int run = strides[Box.X] == 1 && source.strides[Box.X] == 1 ? width : 1;
    for (int plane = 0; plane < both.planes(); plane++) {
      int from = source.corner(both, plane);
      int to = corner(both, plane);
      for (int y = 0; y < both.size(Box.Y); y++) {
        for (int x = 0; x < width; x += run) {
          System.arraycopy(
              source.array, from + x * source.strides[Box.X], array, to + x * strides[Box.X], run);
        }
        from += source.strides[Box.Y];
        to += strides[Box.Y];
      }
    }
  }

  /** Copies the pixels of another block that lie in a box and in a mask of that block. */
  public void paste(Block source, Box within, Mask where) {
    Box both = box.intersect(within);
    long left = source.box.start(Box.X);
    where.forEachRun(
        (plane, y, x, length) -> {
          long row = source.box.start(Box.Y) + y;
          long from = Math.max(left + x, both.start(Box.X));
          long to = Math.min(left + x + length, both.end(Box.X));
          if (from < to
              && row >= both.start(Box.Y)
              && row < both.end(Box.Y)
              && both.plane(source.box, plane) >= 0) {
            int at = row(box.plane(source.box, plane), (int) (row - box.start(Box.Y)));
            System.arraycopy(
                source.array,
                source.row(plane, y) + (int) (from - left),
                array,
                at + (int) (from - box.start(Box.X)),
                (int) (to - from));
          }
        });
  }

  private int corner(Box part, int plane) {
    return index(
        part.start(Box.X),
        part.start(Box.Y),
        part.position(plane, Box.C),
        part.position(plane, Box.Z),
        part.position(plane, Box.T));
  }
}
