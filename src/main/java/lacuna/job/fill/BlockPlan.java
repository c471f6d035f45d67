package lacuna.job.fill;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Z;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import lacuna.engine.MethodRegistry;
import lacuna.image.LazyImage;
import lacuna.job.mask.BlockGrids;
import lacuna.job.mask.LazyMask;
import lacuna.job.mask.MaskCensus;
import lacuna.ops.Axes;
import lacuna.ops.Channels;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
import lacuna.ops.Model;
import lacuna.ops.Monitor;
import lacuna.solver.exemplar.ExemplarFill;
import lacuna.solver.motion.MotionFill;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * The decisions that apply to all blocks of a large image: where the image is cut, how much of its
 * surroundings each hole needs, each channel's range of intensities, and the learned model. They
 * are made once, so that neighbouring blocks are filled alike.
 */
final class BlockPlan {
  /** Known pixels kept around a hole: more than any stencil reaches. */
  private static final int STENCIL_MARGIN = 4;

  /** The surroundings that noise is matched to, or that denoising smooths over. */
  private static final int CONTEXT_MARGIN = 48;

  final LazyImage image;
  final LazyMask mask;
  final WindowFiller filler;
  final double[] spacing;

  /**
   * The most samples in a block. It is not taken from the heap, so all machines give one result.
   */
  final long samples;

  final CellGrid grid;
  final boolean denoises;

  /** The axis along which a learning method may follow the motion, or -1. */
  final int sequenceAxis;

  private final MaskCensus census;
  private final boolean noise;

  /** How many pixels apart the samples of one colour lie: 2 in a raw colour mosaic, else 1. */
  private final int pitch;

  private final BitSet linked = new BitSet();

  // Set by the survey and by the learning, before any block is filled.
  double[] ranges = {};
  boolean[] labels = {};
  @Nullable Model model;

  BlockPlan(LazyImage image, LazyMask mask, MaskCensus census, WindowFiller filler, long samples) {
    this.image = image;
    this.mask = mask;
    this.census = census;
    this.filler = filler;
    this.samples = samples;
    spacing = filler.spacing;
    Map<String, Object> parameters = filler.settings.trial().parameters();
    denoises = Boolean.TRUE.equals(parameters.get("denoise"));
    noise = Boolean.TRUE.equals(parameters.get("noise"));
    pitch = Boolean.TRUE.equals(parameters.get("bayer")) ? 2 : 1;
    linked.set(X, C);
    for (int axis : new int[] {Z, T}) {
      boolean chosen = filler.settings.axes == Axes.AUTO ? census.varies(axis) : allows(axis);
      linked.set(axis, chosen && !MethodRegistry.isPlanar(method().key()));
    }
    sequenceAxis = !learns() ? -1 : allows(T) ? T : allows(Z) ? Z : -1;
    int[] along =
        IntStream.range(0, AXES).filter(axis -> links(axis) || axis == sequenceAxis).toArray();
    boolean allChannels = filler.vectorial || learns() || !filler.keepsChannels();
    grid =
        BlockGrids.of(
            image.dimensionsAsLongArray(), samples, allChannels ? image.channels() : 1, along);
  }

  /** Returns whether the image extends along Z or T, and the user lets neighbours count there. */
  private boolean allows(int axis) {
    Axes axes = filler.settings.axes;
    return image.dimension(axis) > 1
        && (axes == Axes.AUTO || axes.name().contains(axis == Z ? "Z" : "T"));
  }

  Method method() {
    return filler.settings.method;
  }

  boolean learns() {
    return MethodRegistry.learns(method().key());
  }

  boolean hasDamageIn(int channel) {
    return census.hasChannel(channel);
  }

  /**
   * Returns whether a hole that lies in several blocks is solved on its own by each of them, so
   * that they get the same bits. That suits a fill that depends on the hole's rim alone. Copied
   * texture needs it, since two blocks would copy different texture into their halves.
   */
  boolean solvesSharedHolesAlone() {
    return (MethodRegistry.isConvex(method().key()) && !noise)
        || MethodRegistry.copiesTexture(method().key());
  }

  /** Returns whether a hole goes on along an axis, and is filled from its neighbours there. */
  boolean links(int axis) {
    return linked.get(axis);
  }

  int[] linked() {
    return linked.stream().toArray();
  }

  /** Returns the surroundings that a hole needs along each axis. */
  long[] margin() {
    boolean texture = MethodRegistry.copiesTexture(method().key());
    long plane =
        Math.max(
            model != null ? model.margin() : texture ? ExemplarFill.REACH : STENCIL_MARGIN,
            noise || denoises ? CONTEXT_MARGIN : STENCIL_MARGIN);
    long[] margin = new long[AXES];
    for (int axis : linked()) {
      long deep = denoises ? (long) Math.min(CONTEXT_MARGIN, CONTEXT_MARGIN / spacing[axis]) : 0;
      margin[axis] =
          axis < C
              ? pitch * plane
              : Math.max(axis == T && learns() ? MotionFill.REACH / 2 : STENCIL_MARGIN, deep);
    }
    return margin;
  }

  /**
   * Returns a window with the planes before and after that may uncover its holes, as many as fit.
   */
  Interval withMovingPlanes(Interval window) {
    if (sequenceAxis < 0 || links(sequenceAxis) || (model != null && model.frames() == 0)) {
      return window;
    }
    long planes = window.dimension(sequenceAxis);
    long room = (3 * samples / (Intervals.numElements(window) / planes) - planes) / 2;
    long[] margin = new long[AXES];
    margin[sequenceAxis] = Math.max(2, Math.min(MotionFill.REACH, room));
    return BlockGrids.grow(window, margin, image);
  }

  /** Returns all options for a window. */
  InpaintOptions options(Interval window, int threads, Monitor monitor) {
    InpaintOptions options = filler.options(window, threads, monitor);
    if (ranges.length > 0) {
      int first = 2 * (int) window.min(C);
      options =
          options.withRange(
              Arrays.copyOfRange(ranges, first, first + 2 * (int) window.dimension(C)));
    }
    if (labels.length > 0) {
      options =
          options.withLabels(
              filler.keepsChannels()
                  ? Arrays.copyOfRange(labels, (int) window.min(C), (int) window.max(C) + 1)
                  : labels);
    }
    return model == null ? options : options.withModel(model);
  }

  /** Returns the options for a plain fill of coarse cells that have some size. */
  InpaintOptions coarseOptions(double[] cellSize) {
    return InpaintOptions.defaults()
        .withSpacing(cellSize)
        .withAxes(Axes.valueOf("XY" + (links(Z) ? "Z" : "") + (links(T) ? "T" : "")))
        .withChannels(filler.vectorial ? Channels.VECTORIAL : Channels.SEPARATE)
        .withThreads(1);
  }
}
