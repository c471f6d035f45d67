package lacuna.blockwise.fill;

import java.util.Arrays;
import java.util.Optional;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.BoxMasks;
import lacuna.image.SampleType;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.ChunkGrid;
import lacuna.io.zarr.LruCache;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Inpaint;
import lacuna.ops.Mask;
import lacuna.ops.Method;

/**
 * A coarse fill of a hole that is too wide for any window. It supplies the values where a window
 * cuts through the hole, so that the blocks continue each other.
 */
final class CoarseHoleFill {
  private final XycztBox region;
  private final long[] cell = {1, 1, 1, 1, 1};
  private final double[] spacing;
  private final BoxSamples coarse;

  /** Averages the known pixels of a region into few enough cells. Cells with none are NaN. */
  private CoarseHoleFill(
      XycztBox region,
      ZarrArray image,
      BlockMaskSource maskSource,
      BlockFillOptions fillOptions,
      long samples) {
    this.region = region;
    spacing = fillOptions.spacing.clone();
    while (cells().volume() > samples / 8) {
      int finest =
          Arrays.stream(fillOptions.linked())
              .filter(axis -> cells().size(axis) > 2)
              .reduce((a, b) -> spacing[b] < spacing[a] ? b : a)
              .orElse(-1);
      if (finest < 0) {
        break;
      }
      cell[finest] *= 2;
      spacing[finest] *= 2;
    }
    coarse = new BoxSamples(cells(), SampleType.FLOAT64);
    int[] counts = new int[(int) coarse.box().volume()];
    ChunkGrid blocks = new BlockTiling(image, samples / 4, false, XycztBox.X, XycztBox.Y).blocks();
    for (XycztBox block : blocks.cells(region)) {
      XycztBox part = block.intersect(region);
      accumulate(image.read(part), maskSource.in(part).invert(), counts);
    }
    for (int i = 0; i < counts.length; i++) {
      coarse.set(i, coarse.get(i) / counts[i]);
    }
    if (method(fillOptions) == Method.BIHARMONIC) {
      dropCutCells(counts, fillOptions);
    }
  }

  /** Returns the method that stands in for the chosen one on coarse cells. */
  private static Method method(BlockFillOptions fillOptions) {
    if (fillOptions.learns() || fillOptions.method == Method.BIHARMONIC) {
      return Method.BIHARMONIC;
    }
    return fillOptions.method == Method.TV ? Method.TV : Method.HARMONIC;
  }

  /**
   * Makes unknown each cell that the hole's edge cuts: one between an empty cell and a fuller one.
   * Its mean lies off its centre, which would falsify the slope that a biharmonic fill continues.
   */
  private void dropCutCells(int[] counts, BlockFillOptions fillOptions) {
    int stride = 1;
    for (int axis = 0; axis < XycztBox.AXES; axis++) {
      int size = (int) coarse.box().size(axis);
      for (int i = 0; fillOptions.links(axis) && i < counts.length; i++) {
        int at = i / stride % size;
        if (at > 0 && at < size - 1 && isCut(counts[i - stride], counts[i], counts[i + stride])) {
          coarse.set(i, Double.NaN);
        }
      }
      stride *= size;
    }
  }

  private static boolean isCut(int before, int count, int after) {
    return Math.min(before, after) == 0 && count < Math.max(before, after);
  }

  /**
   * Returns the coarse fill for a window. Regions double in size until one holds enough of the
   * hole. They lie on a grid, so that neighbouring blocks share them.
   */
  static CoarseHoleFill around(
      XycztBox window,
      ZarrArray image,
      BlockMaskSource maskSource,
      BlockFillOptions fillOptions,
      long samples,
      LruCache<XycztBox, Optional<CoarseHoleFill>> recent) {
    XycztBox bounds = image.bounds();
    for (long length =
            Long.highestOneBit(Math.max(window.size(XycztBox.X), window.size(XycztBox.Y)));
        ;
        length *= 2) {
      long[] step = {1, 1, 1, 1, 1};
      long[] halo = new long[XycztBox.AXES];
      for (int axis : fillOptions.linked()) {
        step[axis] = Math.max(1, Long.highestOneBit((long) (length / fillOptions.spacing[axis])));
        halo[axis] = 2 * step[axis];
      }
      XycztBox centre = new ChunkGrid(bounds, step).cover(window);
      XycztBox region = centre.grow(halo).intersect(bounds);
      Optional<CoarseHoleFill> coarseFill = recent.get(region);
      if (coarseFill == null) {
        coarseFill =
            Optional.of(new CoarseHoleFill(region, image, maskSource, fillOptions, samples));
        coarseFill = coarseFill.filter(found -> found.suffices(centre, bounds, fillOptions));
        coarseFill.ifPresent(found -> found.solve(fillOptions));
        recent.put(region, coarseFill, coarseFill.isPresent() ? samples : 0);
      }
      if (coarseFill.isPresent()) {
        return coarseFill.get();
      }
    }
  }

  private XycztBox cells() {
    return cells(region);
  }

  /** Returns the cells that a box overlaps, counted from the region's start. */
  private XycztBox cells(XycztBox box) {
    return new XycztBox(
        axis -> Math.floorDiv(box.start(axis) - region.start(axis), cell[axis]),
        axis -> (box.end(axis) - region.start(axis) + cell[axis] - 1) / cell[axis]);
  }

  private long cell(long position, int axis) {
    return (position - region.start(axis)) / cell[axis];
  }

  private void accumulate(BoxSamples pixels, Mask known, int[] counts) {
    XycztBox box = pixels.box();
    known.forEachRun(
        (plane, y, x, length) -> {
          int row =
              coarse.index(
                  0,
                  cell(box.start(XycztBox.Y) + y, XycztBox.Y),
                  cell(box.position(plane, XycztBox.C), XycztBox.C),
                  cell(box.position(plane, XycztBox.Z), XycztBox.Z),
                  cell(box.position(plane, XycztBox.T), XycztBox.T));
          for (int i = x; i < x + length; i++) {
            double value = pixels.get(pixels.row(plane, y) + i);
            int at = row + (int) cell(box.start(XycztBox.X) + i, XycztBox.X);
            if (Double.isFinite(value)) {
              coarse.set(at, coarse.get(at) + value);
              counts[at]++;
            }
          }
        });
  }

  private boolean suffices(XycztBox centre, XycztBox bounds, BlockFillOptions fillOptions) {
    Mask mask = Mask.ofNonFinite(coarse.img());
    BlockHoles holes = new BlockHoles(mask, cells(), cells(centre), cells(bounds), fillOptions);
    XycztBox wanted =
        centre.grow(FillWindows.overlap(holes.depth(spacing), fillOptions)).intersect(bounds);
    return !FillWindows.fallsShort(region, wanted, holes);
  }

  private void solve(BlockFillOptions fillOptions) {
    Mask mask = Mask.ofNonFinite(coarse.img());
    Inpaint.inPlace(
        method(fillOptions),
        coarse.img(),
        mask,
        fillOptions.geometry(region, 1).withSpacing(spacing));
  }

  /**
   * Gives the unknown pixels at a window's inner sides the coarse fill's values, and returns the
   * rest.
   */
  Mask setBoundaryValues(
      BoxSamples pixels, Mask mask, XycztBox bounds, BlockFillOptions fillOptions) {
    XycztBox box = pixels.box();
    XycztBox inner =
        new XycztBox(
            a -> box.start(a) + (fillOptions.links(a) && box.start(a) > 0 ? BlockHoles.REACH : 0),
            a ->
                box.end(a)
                    - (fillOptions.links(a) && box.end(a) < bounds.end(a) ? BlockHoles.REACH : 0));
    Mask free = BoxMasks.reframe(BoxMasks.reframe(mask, box, inner), inner, box);
    Mask rim = BoxMasks.intersect(mask, free.invert());
    rim.forEachRun(
        (plane, y, x, length) -> {
          long[] position = new long[XycztBox.AXES];
          Arrays.setAll(position, a -> a < XycztBox.C ? box.start(a) + y : box.position(plane, a));
          for (int i = x; i < x + length; i++) {
            position[XycztBox.X] = box.start(XycztBox.X) + i;
            pixels.set(pixels.row(plane, y) + i, interpolate(position, new long[XycztBox.AXES], 0));
          }
        });
    return free;
  }

  /** Interpolates linearly along each axis from one on, in the cell chosen along those before. */
  private double interpolate(long[] position, long[] at, int axis) {
    if (axis == XycztBox.AXES) {
      return coarse.get(coarse.index(at[0], at[1], at[2], at[3], at[4]));
    }
    double exact = (position[axis] - region.start(axis) + 0.5) / cell[axis] - 0.5;
    double inside = Math.max(0, Math.min(coarse.box().size(axis) - 1.0, exact));
    at[axis] = (long) inside;
    double share = inside - at[axis];
    double below = interpolate(position, at, axis + 1);
    if (share == 0) {
      return below;
    }
    at[axis]++;
    return below + share * (interpolate(position, at, axis + 1) - below);
  }
}
