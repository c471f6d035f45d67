package lacuna.blockwise;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import lacuna.image.SampleType;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.ChunkGrid;
import lacuna.io.zarr.LruCache;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Mask;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/** The mask of a large image, read or rasterised a box at a time. */
public final class BlockMaskSource implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final LruCache<List<Object>, Mask> CHUNKS = new LruCache<>(16);

  private final ZarrArray image;

  // Set before the job starts.
  private @Nullable ZarrArray array;
  private final PlanarMaskSet planar = new PlanarMaskSet();
  private boolean nan;
  private boolean isImplicit;
  private boolean invert;
  private int grow;
  private @Nullable Double noData;
  private boolean noDataInAllChannels;
  private BitSet slices = new BitSet();
  private BitSet frames = new BitSet();

  /** Starts with nothing marked. */
  public BlockMaskSource(ZarrArray image) {
    this.image = image;
  }

  /** Marks what is not zero in an array. It applies all along an axis where its size is 1. */
  public void setArray(ZarrArray mask) {
    BroadcastArrays.requireFit("mask", mask.bounds(), image.bounds());
    array = mask;
  }

  /** Marks the pixels of a 2D mask at a channel, slice and frame: from 1, or 0 for all. */
  public void addPlane(int[] position, Mask mask) {
    long[] size = mask.dimensions();
    BroadcastArrays.requireFit("mask", XycztBox.ofSize(size[0], size[1], 1, 1, 1), image.bounds());
    planar.add(position, mask);
  }

  /** Marks the NaN and infinite pixels. If that was not asked for, finding none is an error. */
  public void setNonFinite(boolean implicit) {
    nan = true;
    isImplicit = implicit;
  }

  /**
   * Also marks the pixels that have a value, whatever else is marked or inverted.
   *
   * @param colour whether all channels must have it, as red, green and blue must
   */
  public void setNoData(double value, boolean colour) {
    noData = image.type() == SampleType.FLOAT32 ? (float) value : value;
    noDataInAllChannels = colour;
  }

  public boolean isImplicit() {
    return isImplicit;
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
    marked = invert ? marked.invert() : marked;
    marked = noData == null ? marked : withValue(noData, wide).union(marked);
    marked = marked.grow(grow).expand(wide.size());
    marked = BoxMasks.reframe(marked, wide, box);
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
      return array == null
          ? gather(image, box)
          : gather(array, BroadcastArrays.project(box, array.bounds()));
    }
    return planar.in(box);
  }

  /** Returns the pixels of a box that have a value, reading a chunk at a time. */
  private Mask withValue(double value, XycztBox box) {
    XycztBox bounds = image.bounds();
    long[] size = image.chunks().cellSize();
    size[XycztBox.C] = noDataInAllChannels ? bounds.size(XycztBox.C) : size[XycztBox.C];
    Mask.Builder mask = Mask.builder(box.size());
    for (XycztBox cell : new ChunkGrid(bounds, size).cells(box)) {
      Mask others = differingFrom(value, image.read(cell));
      others =
          noDataInAllChannels ? PlaneMasks.flatten(others, XycztBox.C).expand(cell.size()) : others;
      BoxMasks.add(others.invert(), cell, mask, box);
    }
    return mask.build();
  }

  private static Mask differingFrom(double value, BoxSamples pixels) {
    XycztBox box = pixels.box();
    int width = (int) box.size(XycztBox.X);
    Mask.Builder mask = Mask.builder(box.size());
    for (int plane = 0; plane < box.planes(); plane++) {
      for (int y = 0; y < box.size(XycztBox.Y); y++) {
        int row = pixels.row(plane, y);
        for (int x = 0; x < width; x++) {
          int start = x;
          while (x < width && pixels.get(row + x) != value) {
            x++;
          }
          if (x > start) {
            mask.add(plane, y, start, x - start);
          }
        }
      }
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

  public long fingerprint(XycztBox box) {
    return array == null ? 0 : array.stamp(BroadcastArrays.project(box, array.bounds()));
  }

  /** Returns text that differs for different masks. */
  @Override
  public String toString() {
    long hash = planar.fingerprint();
    return Arrays.asList(array, hash, nan, invert, grow, slices, frames)
        + (noData == null ? "" : " " + noData);
  }
}
