package lacuna.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import lacuna.core.NoKnownPixelsException;
import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.noise.MatchedNoise;
import lacuna.region.AxisLayout;
import lacuna.region.BroadcastMask;
import lacuna.region.ErrorMap;
import lacuna.region.ImageVolume;
import lacuna.region.LabelImages;
import lacuna.region.MaskedImage;
import lacuna.region.RowAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/**
 * One fill of an image. It checks the image and the mask, splits the image into volumes, and has
 * the method fill them. It then applies the rules that hold for every method, and reports.
 */
public final class FillRun {
  private final long started = System.nanoTime();
  private final FillPlan plan;
  private final FillRequest request;
  private final RandomAccessibleInterval<? extends RealType<?>> image;
  private final RunLengthMask mask;
  private final MaskedImage masked;

  /** The letters of the axes beyond the plane along which neighbours count. */
  private final String along;

  /** Prepares a run. The mask is repeated along the image's axes that it lacks. */
  public FillRun(
      FillPlan plan,
      RandomAccessibleInterval<? extends RealType<?>> image,
      RunLengthMask mask,
      long[] maskDimensions) {
    this.plan = plan;
    this.image = image;
    this.mask = mask;
    request = plan.request;
    AxisLayout layout =
        new AxisLayout(image.dimensionsAsLongArray(), request.layout, request.spacing);
    BroadcastMask unknown = new BroadcastMask(mask, maskDimensions, layout);
    masked =
        new MaskedImage(
            RowAccess.of(image),
            layout,
            unknown,
            request.ignored == null
                ? null
                : new BroadcastMask(request.ignored, request.ignoredDimensions, layout),
            request.bounds,
            request.ranges);
    StringBuilder letters = new StringBuilder();
    for (char letter : new char[] {'Z', 'T'}) {
      if (request.axes == null
          ? unknown.vary(letter)
          : request.axes.indexOf(letter) >= 0 && layout.size(letter) > 1) {
        letters.append(letter);
      }
    }
    along = letters.toString();
  }

  /**
   * Returns for each channel whether it holds labels, as the request says or else as its known
   * pixels show.
   */
  public boolean[] labelChannels() {
    boolean[] given = request.labels;
    if (given.length == 0) {
      return isCoded()
          ? new boolean[masked.size('C')]
          : LabelImages.channels(masked, request.vectorial);
    }
    if (given.length > 1 && given.length != masked.size('C')) {
      throw new RefusedInputException(
          "Say whether the image holds labels, or say it for each of "
              + masked.size('C')
              + " channels.");
    }
    boolean[] labels = Arrays.copyOf(given, masked.size('C'));
    if (given.length == 1) {
      Arrays.fill(labels, given[0]);
    }
    return labels;
  }

  private boolean isCoded() {
    return request.bayer || request.period > 0;
  }

  /** Fills the image where it lies. */
  public FillResult fill(RunContext run) {
    if (mask.isAll()) {
      throw new NoKnownPixelsException(
          "The mask covers the whole image, so there is nothing to fill it from. Mark only the"
              + " damage, or use invert if the mask is reversed. NaN and no-data pixels count as masked.");
    }
    if (!masked.isWritable()) {
      throw new RefusedInputException(
          "The image is a read-only view, so it cannot be filled in place. Use Inpaint.run, which returns a copy.");
    }
    run.progress(0);
    FillResult result = isCoded() ? new CodedFill(plan, image, masked).fill(run) : fillPlain(run);
    run.progress(1);
    result.unknownPixels = masked.unknownPixels();
    result.seconds = (System.nanoTime() - started) / 1e9;
    return result;
  }

  private FillResult fillPlain(RunContext run) {
    FillResult result = new FillResult();
    result.unknownPixels = masked.unknownPixels();
    String linked = plan.method.isPlanar() ? "" : along;
    List<ImageVolume> volumes = masked.volumes(linked, request.vectorial);
    requireKnownPixels(volumes);
    result.parameters.put("axes", ("XY" + linked).toLowerCase(Locale.ROOT));
    result.parameters.put("channels", request.vectorial ? "vectorial" : "separate");
    plan.describe(result.parameters);
    boolean[] labels = result.unknownPixels > 0 ? labelChannels() : new boolean[masked.size('C')];
    LabelRouting routing = new LabelRouting(plan, labels);
    DataNotes.before(plan, masked, volumes, !linked.equals(along), result);

    ErrorMap errors = new ErrorMap(masked, request.uncertainty);
    ClippedPixels clipped = new ClippedPixels(masked, request.clippingLevels);
    NeighbourPlaneCheck check =
        linked.isEmpty() || plan.method.denoises()
            ? null
            : new NeighbourPlaneCheck(masked, linked, clipped);
    List<String> notesOnData = new ArrayList<>(result.notes);
    routing.fill(volumes, request, result, errors, plan.addsNoise() ? run.part(0, 0.95) : run);
    if (check != null) {
      RunLengthMask rejected =
          check.rejected(request.vectorial, result.followedMotion ? errors : null, run.pool());
      if (!rejected.isEmpty()) {
        FillResult again = fillInPlane(rejected, routing, errors, run.part(1, 1));
        result.replace(
            (double) rejected.pixels() / masked.wholeMask().pixels(), again, notesOnData);
        result.notes.addAll(check.notes());
      }
    }
    if (plan.method.continuesSlopes()) {
      clipped.continueSlopes(errors, run);
    }
    if (plan.addsNoise()) {
      for (ImageVolume volume : volumes) {
        if (!routing.holdsLabels(volume.imageChannel(0))) {
          MatchedNoise.add(
              volume, request.seed, !"xy".equals(result.parameters.get("axes")), run.pool());
        }
      }
    }
    clipped.enforce(result);
    if (result.estimatesError) {
      result.sumErrors(masked, errors, channel -> !routing.holdsLabels(channel));
    }
    result.uncertainty = errors.image();
    DataNotes.after(plan, masked, result);
    return result;
  }

  /** Fills some pixels again, each from its own plane. */
  private FillResult fillInPlane(
      RunLengthMask pixels, LabelRouting routing, ErrorMap errors, RunContext run) {
    FillRequest planar = request.copy();
    planar.axes = "XY";
    // A model that was learned across planes does not suit a single one.
    planar.models = null;
    FillResult result = new FillResult();
    result.unknownPixels = pixels.pixels();
    routing.fill(
        masked.withWanted(pixels).volumes("", request.vectorial), planar, result, errors, run);
    return result;
  }

  /** Returns what the method would learn, and leaves the image as it is. */
  public LearnedModels learn(RunContext run) {
    if (!(plan.method instanceof BlendingMethod)) {
      throw new RefusedInputException(plan.key + " learns nothing. Use auto or adaptive.");
    }
    return isCoded()
        ? new CodedFill(plan, image, masked).run.learn(run)
        : ((BlendingMethod) plan.method)
            .learn(masked.volumes(along, request.vectorial), request, note -> {}, run);
  }

  private void requireKnownPixels(List<ImageVolume> volumes) {
    for (ImageVolume volume : volumes) {
      for (int c = 0; c < volume.channels(); c++) {
        if (volume.missing(c).isAll() && !volume.wanted(c).isEmpty()) {
          throw new NoKnownPixelsException(
              "There is no known pixel in "
                  + volume.describe(c)
                  + ". "
                  + remedyForMissingPlane(volume));
        }
      }
    }
  }

  private String remedyForMissingPlane(ImageVolume volume) {
    boolean stack = masked.size('Z') > 1 || masked.size('T') > 1;
    if (stack && plan.method.isPlanar()) {
      return plan.key
          + " works plane by plane and cannot fill a whole missing plane; use auto, tv or biharmonic.";
    }
    return stack && volume.size().length == 2
        ? "Use axes=xyz or axes=xyt to fill it from its neighbours."
        : "Leave some of its pixels unmasked; NaN pixels do not count as known.";
  }
}
