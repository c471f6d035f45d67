package lacuna.blockwise.fill;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import lacuna.blockwise.HashMixer;
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.XycztBox;
import lacuna.ops.Axes;
import lacuna.ops.Channels;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
import lacuna.ops.Model;
import org.jspecify.annotations.Nullable;

/** How to fill, with all that is global settled, in a form that can be sent to other processes. */
final class BlockFillOptions implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Known pixels kept around a hole: more than any stencil reaches. */
  private static final int RIM = 4;

  /** The surroundings that noise is matched to, or that denoising smooths over. */
  private static final int CONTEXT = 32;

  final Method method;
  final double[] spacing;
  final boolean vectorial;
  private final TreeMap<String, String> keys;

  // Settled after the survey, before any block is filled.
  Axes axes;
  double[] ranges = {};
  @Nullable Model model;

  /** Creates a recipe from the keys of {@code Inpaint...}, whose values have been checked. */
  BlockFillOptions(Map<String, String> keys, OmeZarr image) {
    this.keys = new TreeMap<>(keys);
    this.keys.replaceAll((key, value) -> value.trim().toLowerCase(Locale.ROOT));
    method = Method.fromKey(text("method", "auto"));
    axes = Axes.valueOf(text("axes", "auto").toUpperCase(Locale.ROOT));
    String channels = text("channels", "auto");
    vectorial = channels.equals("auto") ? image.isRgb() : channels.equals("vectorial");
    spacing = image.spacing();
  }

  private String text(String key, String absent) {
    return keys.getOrDefault(key, absent);
  }

  private boolean isOn(String key) {
    return Boolean.parseBoolean(text(key, "false"));
  }

  boolean learns() {
    return method == Method.AUTO || method == Method.ADAPTIVE;
  }

  boolean denoises() {
    boolean implied = keys.containsKey("lambda") || keys.containsKey("alpha");
    return keys.containsKey("denoise") ? isOn("denoise") : implied;
  }

  /** Returns whether a hole's fill depends on its own rim alone, so that others can be ignored. */
  boolean isLocal() {
    Method[] convex = {Method.HARMONIC, Method.BIHARMONIC, Method.TV, Method.L1, Method.ACTIVE_SET};
    return Arrays.asList(convex).contains(method) && !isOn("noise") && !denoises();
  }

  /** Returns whether neighbours along an axis of a {@link XycztBox} count. */
  boolean links(int axis) {
    boolean planar = method == Method.BSCB || method == Method.DOUBLE_CROSS;
    return axis < XycztBox.C || (!planar && axes.name().indexOf("XY?ZT".charAt(axis)) >= 0);
  }

  int[] linked() {
    return Arrays.stream(new int[] {XycztBox.X, XycztBox.Y, XycztBox.Z, XycztBox.T})
        .filter(this::links)
        .toArray();
  }

  /** Returns the surroundings that a hole needs along each axis. */
  long[] margin() {
    long plane =
        Math.max(model == null ? RIM : model.margin(), isOn("noise") || denoises() ? CONTEXT : RIM);
    long[] margin = new long[XycztBox.AXES];
    for (int axis : linked()) {
      long deep = denoises() ? (long) Math.min(CONTEXT, CONTEXT / spacing[axis]) : 0;
      margin[axis] = axis < XycztBox.C ? plane : Math.max(RIM, deep);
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
            .withAxes(axes)
            .withChannels(vectorial ? Channels.VECTORIAL : Channels.SEPARATE)
            .withThreads(threads);
    return ranges.length == 0
        ? options
        : options.withRange(
            Arrays.copyOfRange(ranges, from, from + 2 * (int) box.size(XycztBox.C)));
  }

  /** Returns all options for a box. Each box has a seed of its own, or its noise would repeat. */
  InpaintOptions options(XycztBox box, int threads) {
    InpaintOptions options =
        geometry(box, threads).withNoise(isOn("noise")).withRandomStart(isOn("random"));
    long seed = seed();
    for (int axis = 0; axis < XycztBox.AXES; axis++) {
      seed = HashMixer.mix(seed + box.start(axis));
    }
    options = options.withSeed(seed);
    options = keys.containsKey("denoise") ? options.withDenoise(denoises()) : options;
    for (Map.Entry<String, String> entry : keys.entrySet()) {
      options = withNumber(options, entry.getKey(), entry.getValue());
    }
    return model == null ? options : options.withModel(model);
  }

  long seed() {
    return new BigDecimal(text("seed", "0")).longValue();
  }

  private static InpaintOptions withNumber(InpaintOptions options, String key, String text) {
    switch (key) {
      case "lambda":
        return options.withLambda(Double.parseDouble(text));
      case "alpha":
        return options.withAlpha(Double.parseDouble(text));
      case "gamma":
        return options.withGamma(Double.parseDouble(text));
      case "mu":
        return options.withMu(Double.parseDouble(text));
      case "tolerance":
        return options.withTolerance(Double.parseDouble(text));
      case "iterations":
        return options.withIterations((int) Double.parseDouble(text));
      default:
        return options;
    }
  }

  @Override
  public String toString() {
    return keys + " " + vectorial + " " + Arrays.toString(spacing);
  }
}
