package lacuna.engine;

import java.util.List;
import java.util.Locale;
import lacuna.core.CounterRandom;
import lacuna.core.NoKnownPixelsException;
import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.noise.MatchedNoise;
import lacuna.region.AxisLayout;
import lacuna.region.BroadcastMask;
import lacuna.region.ImageVolume;
import lacuna.region.LabelImages;
import lacuna.region.MaskedImage;
import lacuna.region.RowAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** One run: checks the image and the mask, splits the image, has it filled, and reports. */
public final class FillRun {
  private final long started = System.nanoTime();
  private final FillPlan plan;
  private final FillRequest request;
  private final RunLengthMask mask;
  private final AxisLayout layout;
  private final RowAccess rows;
  private final MaskedImage masked;
  private final List<ImageVolume> volumes;
  private final FillResult result = new FillResult();

  /** Prepares a run. The mask is repeated along the image's axes that it lacks. */
  public FillRun(
      FillPlan plan,
      RandomAccessibleInterval<? extends RealType<?>> image,
      RunLengthMask mask,
      long[] maskDimensions) {
    this.plan = plan;
    this.mask = mask;
    request = plan.request;
    layout = new AxisLayout(image.dimensionsAsLongArray(), request.layout, request.spacing);
    BroadcastMask unknown = new BroadcastMask(mask, maskDimensions, layout);
    result.unknownPixels = unknown.countPixels();
    String along = linkedAxes(unknown);
    rows = RowAccess.of(image);
    masked =
        new MaskedImage(
            rows,
            layout,
            unknown,
            request.ignored == null
                ? null
                : new BroadcastMask(request.ignored, request.ignoredDimensions, layout),
            request.ranges);
    volumes = masked.volumes(along, request.vectorial);
    result.parameters.put("axes", ("XY" + along).toLowerCase(Locale.ROOT));
    result.parameters.put("channels", request.vectorial ? "vectorial" : "separate");
    plan.describe(result.parameters);
  }

  /** Returns whether the pixels of an image outside a mask are labels. */
  public static boolean holdsLabels(
      FillRequest request,
      RandomAccessibleInterval<? extends RealType<?>> image,
      RunLengthMask mask,
      long[] maskDimensions) {
    AxisLayout layout = new AxisLayout(image.dimensionsAsLongArray(), request.layout);
    return LabelImages.test(
        new MaskedImage(
            RowAccess.of(image), layout, new BroadcastMask(mask, maskDimensions, layout)));
  }

  /** Returns the letters of the axes beyond the plane along which neighbours count. */
  private String linkedAxes(BroadcastMask unknown) {
    StringBuilder along = new StringBuilder();
    for (char letter : new char[] {'Z', 'T'}) {
      boolean linked =
          request.axes == null
              ? unknown.vary(letter)
              : request.axes.indexOf(letter) >= 0 && layout.size(letter) > 1;
      if (linked) {
        along.append(letter);
      }
    }
    if (plan.method.isPlanar() && along.length() > 0) {
      result.notes.add(plan.key + " is defined in the plane, so it worked plane by plane.");
      return "";
    }
    return along.toString();
  }

  /** Fills the image where it lies. */
  public FillResult fill(RunContext run) {
    requireKnownPixels();
    if (!rows.isWritable()) {
      throw new RefusedInputException(
          "The image is a read-only view, so it cannot be filled in place. Use Inpaint.run, which returns a copy.");
    }
    DataNotes.before(plan, masked, volumes, result.notes);
    if (result.unknownPixels == 0) {
      result.notes.add(
          plan.method.denoises()
              ? "The mask is empty: nothing was filled, and the image was only denoised."
              : "The mask is empty: nothing was filled, and the result is a copy of the image.");
    }
    run.progress(0);
    plan.method.fill(volumes, request, result, plan.addsNoise() ? run.part(0, 0.95) : run);
    if (result.estimators.isEmpty() && (result.unknownPixels > 0 || plan.method.denoises())) {
      result.estimators.put(plan.key, Math.max(1, (double) result.unknownPixels));
    }
    if (request.noise && !plan.addsNoise()) {
      result.notes.add("No noise was added, since copied texture brings its own.");
    } else if (request.noise) {
      for (ImageVolume volume : volumes) {
        MatchedNoise.add(
            volume, CounterRandom.bits(request.seed, volume.firstPlane(0)), run.pool());
      }
    }
    DataNotes.after(masked, result.notes);
    run.progress(1);
    if (!result.outcome.converged()) {
      result.notes.add(
          plan.key
              + " stopped after "
              + result.outcome.iterations()
              + " iterations without converging. Allow more iterations or a larger tolerance.");
    }
    result.seconds = (System.nanoTime() - started) / 1e9;
    return result;
  }

  /** Returns what the method would learn, and leaves the image as it is. */
  public LearnedModels learn(RunContext run) {
    if (!(plan.method instanceof BlendingMethod)) {
      throw new RefusedInputException(plan.key + " learns nothing. Use auto or adaptive.");
    }
    return ((BlendingMethod) plan.method).learn(volumes, request, result.notes::add, run);
  }

  private void requireKnownPixels() {
    if (mask.isAll()) {
      throw new NoKnownPixelsException(
          "The mask covers the whole image, so there is nothing to fill it from. Mark only the"
              + " damage, or use invert if the mask is reversed. NaN and no-data pixels count as masked.");
    }
    for (ImageVolume volume : volumes) {
      for (int c = 0; c < volume.channels(); c++) {
        if (volume.missing(c).isAll() && !volume.wanted(c).isEmpty()) {
          throw new NoKnownPixelsException(
              "There is no known pixel in " + volume.describe(c) + ". " + remedyForMissingPlane());
        }
      }
    }
  }

  private String remedyForMissingPlane() {
    boolean stack = layout.size('Z') > 1 || layout.size('T') > 1;
    if (stack && plan.method.isPlanar()) {
      return plan.key
          + " works plane by plane and cannot fill a whole missing plane; use auto, tv or"
          + " biharmonic.";
    }
    return stack && volumes.get(0).size().length == 2
        ? "Use axes=xyz or axes=xyt to fill it from its neighbours."
        : "Leave some of its pixels unmasked; NaN pixels do not count as known.";
  }
}
