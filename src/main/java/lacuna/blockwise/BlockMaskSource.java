package lacuna.blockwise;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import lacuna.io.zarr.LruCache;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/** The damage of a large image, which gives its mask a box at a time. */
public final class BlockMaskSource implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final LruCache<List<Object>, Mask> CHUNKS = new LruCache<>(16);

  private final ZarrArray image;

  // Set before the job starts.
  private @Nullable ZarrArray array;
  private int @Nullable [] plane;
  private boolean nan;
  private boolean guess;
  private boolean invert;
  private int grow;
  private BitSet slices = new BitSet();
  private BitSet frames = new BitSet();

  /** Starts with nothing marked. */
  public BlockMaskSource(ZarrArray image) {
    this.image = image;
  }

  /** Marks what is not zero in an array. It applies all along an axis where its size is 1. */
  public void setArray(ZarrArray mask) {
    requireFit(mask.bounds());
    array = mask;
  }

  /** Marks the same pixels in every plane. */
  public void setPlane(Mask mask) {
    requireFit(XycztBox.ofSize(mask.dimensions()[0], mask.dimensions()[1], 1, 1, 1));
    IntStream.Builder runs = IntStream.builder();
    mask.forEachRun((first, y, x, length) -> runs.add(y).add(x).add(length));
    plane = runs.build().toArray();
  }

  private void requireFit(XycztBox mask) {
    for (int axis = 0; axis < XycztBox.AXES; axis++) {
      if (mask.size(axis) != image.bounds().size(axis)
          && (axis < XycztBox.C || mask.size(axis) > 1)) {
        throw new BadInputException(
            "The mask is "
                + Arrays.toString(mask.size())
                + " along x, y, c, z and t, but the image is "
                + Arrays.toString(image.bounds().size())
                + ". Use a mask of the image's size, or of size 1 along c, z or t.");
      }
    }
  }

  /** Marks the NaN and infinite pixels. If that was not asked for, finding none is an error. */
  public void setNonFinite(boolean forWantOfMask) {
    nan = true;
    guess = forWantOfMask;
  }

  public boolean isGuess() {
    return guess;
  }

  /** Inverts and then widens what is marked, other than listed planes. */
  public void adjust(boolean inverted, int pixels) {
    invert = inverted;
    grow = pixels;
  }

  /** Adds whole planes, numbered from 0. */
  public void setPlanes(BitSet listedSlices, BitSet listedFrames) {
    slices = listedSlices;
    frames = listedFrames;
  }

  /** Returns the mask of a box, with the box's size. */
  public Mask in(XycztBox box) {
    XycztBox wide = box.grow(grow, grow, 0, 0, 0).intersect(image.bounds());
    Mask marked = marked(wide);
    marked = (invert ? marked.invert() : marked).grow(grow).expand(wide.size());
    marked = BoxMasks.crop(marked, wide, box);
    if (slices.isEmpty() && frames.isEmpty()) {
      return marked;
    }
    Mask.Builder listed = Mask.builder(box.size());
    for (int k = 0; k < box.planes(); k++) {
      if (slices.get((int) box.position(k, XycztBox.Z))
          || frames.get((int) box.position(k, XycztBox.T))) {
        for (int y = 0; y < box.size(XycztBox.Y); y++) {
          listed.add(k, y, 0, (int) box.size(XycztBox.X));
        }
      }
    }
    return marked.union(listed.build());
  }

  private Mask marked(XycztBox box) {
    if (array != null || nan) {
      return array == null ? gather(image, box) : gather(array, project(box, array));
    }
    Mask.Builder mask = Mask.builder(box.size(XycztBox.X), box.size(XycztBox.Y), 1, 1, 1);
    int left = (int) box.start(XycztBox.X);
    int top = (int) box.start(XycztBox.Y);
    int[] runs = plane == null ? new int[0] : plane;
    for (int i = firstAtRow(runs, top); i < runs.length && runs[i] < box.end(XycztBox.Y); i += 3) {
      mask.add(0, runs[i] - top, runs[i + 1] - left, runs[i + 2]);
    }
    return mask.build();
  }

  /** Puts a mask together from those of chunks, which are small enough to keep many of. */
  private Mask gather(ZarrArray source, XycztBox box) {
    Mask.Builder mask = Mask.builder(box.size());
    for (XycztBox chunk : source.chunks().cells(box)) {
      List<Object> key = Arrays.asList(source, chunk);
      Mask part = CHUNKS.get(key);
      if (part == null) {
        Img<? extends RealType<?>> samples = source.readOnce(chunk).img();
        part = nan ? Mask.ofNonFinite(samples) : Mask.of(samples);
        long[] runs = {0};
        part.forEachRun((plane, y, x, length) -> runs[0]++);
        CHUNKS.put(key, part, 16 * runs[0] + 4 * chunk.volume() / chunk.size(XycztBox.X));
      }
      BoxMasks.add(part, chunk, mask, box);
    }
    return mask.build();
  }

  private static int firstAtRow(int[] runs, int y) {
    int low = 0;
    for (int high = runs.length / 3; low < high; ) {
      int middle = (low + high) >>> 1;
      if (runs[3 * middle] < y) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return 3 * low;
  }

  private static XycztBox project(XycztBox box, ZarrArray mask) {
    return new XycztBox(
        axis -> mask.bounds().size(axis) == 1 ? 0 : box.start(axis),
        axis -> mask.bounds().size(axis) == 1 ? 1 : box.end(axis));
  }

  public long stamp(XycztBox box) {
    return array == null ? 0 : array.stamp(project(box, array));
  }

  /** Returns text that differs for different marks. */
  @Override
  public String toString() {
    long hash =
        plane == null
            ? 0
            : Arrays.stream(plane).asLongStream().reduce(1, (a, b) -> HashMixer.mix(a + b));
    return Arrays.asList(array, hash, nan, invert, grow, slices, frames).toString();
  }
}
