package lacuna.blockwise.fill;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.SerializableCommand;
import lacuna.core.CounterRandom;
import lacuna.engine.MethodRegistry;
import lacuna.image.SampleType;
import lacuna.imagej.CommandInvocation;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Axes;
import lacuna.ops.Channels;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Model;
import lacuna.solver.exemplar.ExemplarFill;
import lacuna.solver.motion.MotionFill;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@code Inpaint...} together with the whole-image values that all blocks share, in
 * a form that can be sent to other processes.
 */
final class BlockFillOptions implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Known pixels kept around a hole: more than any stencil reaches. */
  private static final int STENCIL_MARGIN = 4;

  /** The surroundings that noise is matched to, or that denoising smooths over. */
  private static final int CONTEXT_MARGIN = 32;

  final Method method;
  final double[] spacing;
  final boolean vectorial;
  final @Nullable BlockLambdaImage lambdaImage;
  private final @Nullable BlockMaskSource source;
  private final SerializableCommand command;
  private final XycztBox onePixel;
  private final SampleType type;
  private final boolean noise;
  private final boolean denoises;
  private final boolean planar;

  // Set after the survey, before any block is filled.
  Axes axes;
  double[] ranges = {};
  @Nullable Model model;

  /**
   * Whether the mask is the same in all frames, so that they are filled apart, but others may
   * uncover it.
   */
  boolean followsFrames;

  /** Refuses options that the method lacks, before any work is done. */
  BlockFillOptions(
      SerializableCommand command,
      @Nullable BlockLambdaImage lambdaImage,
      @Nullable BlockMaskSource source,
      OmeZarr image) {
    this.source = source;
    this.command = command;
    this.lambdaImage = lambdaImage;
    CommandInvocation invocation = command.invocation();
    method = Method.fromKey(invocation.text("method"));
    axes = Axes.valueOf(invocation.text("axes").toUpperCase(Locale.ROOT));
    String channels = invocation.text("channels");
    vectorial = channels.equals("auto") ? image.isRgb() : channels.equals("vectorial");
    spacing = image.spacing();
    ZarrArray array = image.levels().get(0);
    onePixel = XycztBox.ofSize(1, 1, array.bounds().size(XycztBox.C), 1, 1);
    type = array.type();
    noise = command.isOn("noise");
    planar = MethodRegistry.isPlanar(method.key());
    denoises = Boolean.TRUE.equals(parameters().get("denoise"));
  }

  /** Returns the parameters in force, as the Op reports them for one known pixel. */
  Map<String, Object> parameters() {
    Mask none = Mask.builder(onePixel.size()).build();
    BoxSamples pixel = new BoxSamples(onePixel, type);
    return Inpaint.inPlace(method, pixel.img(), none, options(onePixel, 1)).parameters();
  }

  boolean learns() {
    return MethodRegistry.learns(method.key());
  }

  boolean copiesTexture() {
    return MethodRegistry.copiesTexture(method.key());
  }

  /** Returns a number that changes with the stored lambda image or source in a box. */
  long fingerprint(XycztBox box) {
    return (lambdaImage == null ? 0 : CounterRandom.hash(lambdaImage.fingerprint(box)))
        + (source == null ? 0 : CounterRandom.hash(source.fingerprint(box) + 1));
  }

  boolean denoises() {
    return denoises;
  }

  /** Returns whether a hole's fill depends on its own rim alone, so that others can be ignored. */
  boolean isLocal() {
    return MethodRegistry.isConvex(method.key()) && !noise && !denoises;
  }

  /** Returns whether neighbours along an axis of a {@link XycztBox} count. */
  boolean links(int axis) {
    return axis < XycztBox.C || (!planar && axes.name().indexOf("XY?ZT".charAt(axis)) >= 0);
  }

  int[] linked() {
    return Arrays.stream(new int[] {XycztBox.X, XycztBox.Y, XycztBox.Z, XycztBox.T})
        .filter(this::links)
        .toArray();
  }

  /** Returns the axes along which a block should be long, since its surroundings are read too. */
  int[] overlapping() {
    return followsFrames
        ? IntStream.concat(Arrays.stream(linked()), IntStream.of(XycztBox.T)).toArray()
        : linked();
  }

  private Axes axesOfBlocks() {
    return followsFrames ? Axes.valueOf(axes.name() + "T") : axes;
  }

  /** Returns the surroundings that a hole needs along each axis. */
  long[] margin() {
    long plane =
        Math.max(
            model != null ? model.margin() : copiesTexture() ? ExemplarFill.REACH : STENCIL_MARGIN,
            noise || denoises() ? CONTEXT_MARGIN : STENCIL_MARGIN);
    long[] margin = new long[XycztBox.AXES];
    for (int axis : linked()) {
      long deep = denoises() ? (long) Math.min(CONTEXT_MARGIN, CONTEXT_MARGIN / spacing[axis]) : 0;
      margin[axis] =
          axis < XycztBox.C
              ? plane
              : Math.max(
                  axis == XycztBox.T && learns() ? MotionFill.REACH / 2 : STENCIL_MARGIN, deep);
    }
    return margin;
  }

  /** Returns the options that say what a box's axes and intensities mean. */
  InpaintOptions geometry(XycztBox box, int threads) {
    int from = 2 * (int) box.start(XycztBox.C);
    InpaintOptions options =
        InpaintOptions.defaults()
            .withLayout("XYCZT")
            .withSpacing(spacing)
            .withAxes(axesOfBlocks())
            .withChannels(vectorial ? Channels.VECTORIAL : Channels.SEPARATE)
            .withThreads(threads);
    return ranges.length == 0
        ? options
        : options.withRange(
            Arrays.copyOfRange(ranges, from, from + 2 * (int) box.size(XycztBox.C)));
  }

  /** Returns all options for a box. Each box has a seed of its own, or its noise would repeat. */
  InpaintOptions options(XycztBox box, int threads) {
    long seed = seed();
    for (int axis = 0; axis < XycztBox.AXES; axis++) {
      seed = CounterRandom.hash(seed + box.start(axis));
    }
    InpaintOptions options =
        command
            .invocation()
            .configure(geometry(box, threads))
            .withAxes(axesOfBlocks())
            .withSeed(seed)
            .withUncertainty(command.isOn("uncertainty"));
    options = lambdaImage == null ? options : options.withLambdaImage(lambdaImage.in(box));
    options = source == null ? options : options.withSource(source.in(box));
    return model == null ? options : options.withModel(model);
  }

  long seed() {
    return Long.parseLong(command.invocation().text("seed"));
  }

  /** Returns text for the record of an unfinished run, which later releases must reproduce. */
  @Override
  public String toString() {
    Map<String, String> given = command.given();
    given.replaceAll((key, value) -> value.trim().toLowerCase(Locale.ROOT));
    return (given + " " + vectorial + " " + Arrays.toString(spacing))
        + (lambdaImage == null ? "" : " " + lambdaImage)
        + (source == null ? "" : " " + source);
  }
}
