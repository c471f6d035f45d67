package lacuna.ops;

import java.util.List;
import java.util.Locale;
import lacuna.core.CounterRandom;
import lacuna.core.HeapGuard;
import lacuna.core.RunContext;
import lacuna.noise.MatchedNoise;
import lacuna.region.AuxiliaryImage;
import lacuna.region.AxisLayout;
import lacuna.region.BroadcastMask;
import lacuna.region.ConvergenceTrace;
import lacuna.region.ImageVolume;
import lacuna.region.MaskedImage;
import lacuna.region.PiecewiseSolve;
import lacuna.region.RowAccess;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.auto.BlendStatistics;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.Intervals;

/** One run: checks the image and the mask, splits the image, has it filled, and reports. */
final class Restorer {
  private final long started = System.nanoTime();
  private final Plan plan;
  private final InpaintOptions options;
  private final long[] dimensions;
  private final Mask mask;
  private final AxisLayout layout;
  private final List<ImageVolume> volumes;
  private final Report report;

  Restorer(Plan plan, RandomAccessibleInterval<? extends RealType<?>> image, Mask mask) {
    this.plan = plan;
    options = plan.options;
    dimensions = image.dimensionsAsLongArray();
    layout = new AxisLayout(dimensions, options.layout, options.spacing);
    this.mask = mask;
    BroadcastMask marks = new BroadcastMask(mask.runs(), mask.dimensions(), layout);
    report = new Report(plan.method, mask, dimensions);
    report.unknownPixels = marks.countPixels();
    String along = linkedAxes(marks);
    MaskedImage scene = new MaskedImage(RowAccess.of(image), layout, marks, options.ranges);
    volumes = scene.volumes(along, options.channels == Channels.VECTORIAL);
    report.parameters.put("axes", ("XY" + along).toLowerCase(Locale.ROOT));
    report.parameters.put("channels", options.channels.name().toLowerCase(Locale.ROOT));
    plan.describe(report.parameters);
  }

  /** Returns the letters of the axes beyond the plane along which neighbours count. */
  private String linkedAxes(BroadcastMask marks) {
    Axes axes = plan.options.axes;
    StringBuilder along = new StringBuilder();
    for (char letter : new char[] {'Z', 'T'}) {
      boolean linked =
          axes == Axes.AUTO
              ? marks.vary(letter)
              : axes.name().indexOf(letter) >= 0 && layout.size(letter) > 1;
      if (linked) {
        along.append(letter);
      }
    }
    if (plan.isPlanar() && along.length() > 0) {
      report.notes.add(
          plan.method.key() + " is defined in the plane, so it worked plane by plane.");
      return "";
    }
    return along.toString();
  }

  Report restore() {
    requireKnownPixels();
    if (report.unknownPixels == 0) {
      report.notes.add(
          plan.denoises()
              ? "The mask is empty: nothing was filled, and the image was only denoised."
              : "The mask is empty: nothing was filled, and the result is a copy of the image.");
    }
    try (Watch watch = new Watch(options)) {
      RunContext run = watch.run();
      run.progress(0);
      RunContext filling = options.noise ? run.part(0, 0.95) : run;
      if (plan.solver == null) {
        estimate(filling);
      } else {
        solve(plan.solver, filling);
      }
      if (options.noise) {
        addNoise(run);
      }
      run.progress(1);
    }
    if (!report.converged()) {
      report.notes.add(
          plan.method.key()
              + " stopped after "
              + report.iterations()
              + " iterations without converging. Allow more iterations or a larger tolerance.");
    }
    report.seconds = (System.nanoTime() - started) / 1e9;
    return report;
  }

  Model learn() {
    if (plan.solver != null) {
      throw new BadInputException(plan.method.key() + " learns nothing. Use auto or adaptive.");
    }
    try (Watch watch = new Watch(options)) {
      return new Learning(plan, volumes).learn(watch.run());
    }
  }

  private void estimate(RunContext run) {
    AuxiliaryImage errors = null;
    if (options.uncertainty) {
      HeapGuard.require((double) Float.BYTES * Intervals.numElements(dimensions));
      report.uncertainty = PlanarImgs.floats(dimensions);
      errors = new AuxiliaryImage("uncertainty map", report.uncertainty, dimensions);
    }

    BlendStatistics tally = new Learning(plan, volumes).fill(errors, run);
    report.outcome = tally.outcome();
    if (plan.method == Method.AUTO) {
      report.estimatedRmse = tally.rmse();
      report.choice = report.unknownPixels > 0 ? tally.describe() : null;
    }
  }

  private void addNoise(RunContext run) {
    for (ImageVolume volume : volumes) {
      MatchedNoise.add(volume, CounterRandom.bits(options.seed, volume.firstPlane(0)), run.team());
    }
  }

  private void solve(InpaintingSolver solver, RunContext run) {
    PiecewiseSolve<ImageVolume> pieces = new PiecewiseSolve<>(volumes, solver);
    if (options.lambdaImage != null && plan.denoises()) {
      AuxiliaryImage lambda = new AuxiliaryImage("lambda image", options.lambdaImage, dimensions);
      pieces.weigh(volume -> volume.access(lambda));
    }
    if (options.truth != null) {
      AuxiliaryImage truth = new AuxiliaryImage("truth image", options.truth, dimensions);
      pieces.trace(volume -> volume.access(truth));
    } else if (options.history) {
      pieces.trace(null);
    }
    report.outcome = pieces.solve(run);
    List<ConvergenceTrace> traces = pieces.traces();
    if (!traces.isEmpty()) {
      report.history =
          new History(
              solver.measure(), ConvergenceTrace.measure(traces), ConvergenceTrace.psnr(traces));
    }
  }

  private void requireKnownPixels() {
    if (mask.runs().isAll()) {
      throw new BadInputException(
          "The mask covers the whole image, so there is nothing to fill it from. Mark only the"
              + " damage, or use invert if the mask is reversed.");
    }
    for (ImageVolume volume : volumes) {
      for (int c = 0; c < volume.channels(); c++) {
        if (volume.missing(c).isAll() && !volume.wanted(c).isEmpty()) {
          throw new BadInputException(
              "There is no known pixel in " + volume.describe(c) + ". " + remedyForMissingPlane());
        }
      }
    }
  }

  private String remedyForMissingPlane() {
    boolean stack = layout.size('Z') > 1 || layout.size('T') > 1;
    if (stack && plan.isPlanar()) {
      return plan.method.key()
          + " works plane by plane and cannot fill a whole missing plane; use auto, tv or"
          + " biharmonic.";
    }
    return stack && volumes.get(0).size().length == 2
        ? "Use axes=xyz or axes=xyt to fill it from its neighbours."
        : "Leave some of its pixels unmasked; NaN pixels do not count as known.";
  }
}
