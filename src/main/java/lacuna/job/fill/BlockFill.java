package lacuna.job.fill;

import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import lacuna.core.EmptySourceException;
import lacuna.core.NoKnownPixelsException;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import lacuna.job.mask.IntervalMasks;
import lacuna.job.task.Monitors;
import lacuna.job.task.Pass;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import lacuna.ops.Report;
import lacuna.solver.exemplar.ExemplarFill;
import net.imglib2.Interval;

/**
 * Fills one block of a large image. For each plane that it changes, it stores the new values in the
 * journal as {@link PlanePatch}es.
 */
final class BlockFill {
  /** A part of a block is not halved below this length, or overlap would be all the work. */
  private static final int SHORTEST = 16;

  private final BlockPlan plan;
  private final Function<Interval, CoarseHoleFill> coarseFills;
  private final Pass.Item item;
  private final Map<Integer, List<PlanePatch>> patches = new TreeMap<>();
  private final List<Report> reports = new ArrayList<>();
  private boolean hasOverlap;
  private boolean hasCoarseFill;

  /** The block's pixels to solve, and how many of them are done, for the progress. */
  private double work;

  private double done;

  BlockFill(BlockPlan plan, Function<Interval, CoarseHoleFill> coarseFills, Pass.Item item) {
    this.plan = plan;
    this.coarseFills = coarseFills;
    this.item = item;
  }

  FillTotals run(Interval block) {
    Mask changing = plan.denoises ? IntervalMasks.none(block).invert() : plan.mask.in(block);
    work = (double) changing.count();
    fill(block, changing);
    patches.forEach((plane, list) -> item.keep(plane, list.toArray(new PlanePatch[0])));
    return new FillTotals(
        reports.stream().reduce(Report::plus).get(), 1, hasOverlap ? 1 : 0, hasCoarseFill ? 1 : 0);
  }

  /** Fills a part of the block, in halves if it has too many unknowns to solve at once. */
  private void fill(Interval core, Mask changing) {
    int axis = axisToHalve(core);
    if (axis >= 0 && changing.count() > plan.samples / 16) {
      long middle = core.min(axis) + core.dimension(axis) / 2;
      for (Interval half :
          Arrays.asList(
              Xyczt.with(core, axis, core.min(axis), middle),
              Xyczt.with(core, axis, middle, core.max(axis) + 1))) {
        fill(half, IntervalMasks.reframe(changing, core, half));
      }
    } else if (changing.count() > 0) {
      FillWindows windows = new FillWindows(core, plan);
      hasOverlap |= windows.isCut;
      try {
        windows.windows.forEach(window -> solve(window, core, changing));
      } catch (BadInputException e) {
        throw withImagePosition(e, core);
      }
    }
  }

  /** Prefers an axis along which nothing overlaps, and then the longest. */
  private int axisToHalve(Interval core) {
    for (int axis : new int[] {T, Z}) {
      if (!plan.links(axis) && core.dimension(axis) > 1) {
        return axis;
      }
    }
    return Arrays.stream(plan.linked())
        .filter(axis -> core.dimension(axis) >= 2 * SHORTEST)
        .reduce(
            (a, b) ->
                core.dimension(b) * plan.spacing[b] >= core.dimension(a) * plan.spacing[a] ? b : a)
        .orElse(-1);
  }

  private void solve(FillWindows.Window window, Interval core, Mask changing) {
    Interval box = plan.withMovingPlanes(window.box);
    SampleBlock pixels = plan.image.read(box);
    Mask holes = IntervalMasks.reframe(window.holes, window.box, box);
    Mask others = plan.mask.in(box).minus(holes);
    if (window.needsCoarseFill) {
      SampleBlock part = pixels.crop(window.box);
      Mask free = coarseFills.apply(window.box).setBoundaryValues(part, window.holes, plan);
      holes = IntervalMasks.reframe(free, window.box, box);
      pixels.paste(part);
      hasCoarseFill = true;
    }
    Mask kept = plan.denoises ? changing : IntervalMasks.reframe(window.holes, window.box, core);
    Monitor monitor =
        Monitors.part(item.monitor, done / work, (done + (double) kept.count()) / work);
    done += (double) kept.count();
    Report report =
        plan.filler.fill(pixels, holes, others, plan.options(box, item.threads, monitor));
    SampleBlock errors = plan.filler.settings.uncertainty ? WindowFiller.errors(report, box) : null;
    // Adding drops the window's mask and map, which need not stay in memory.
    reports.add(reports.isEmpty() ? report.withoutPixels() : reports.remove(0).plus(report));
    for (int n = 0; n < Xyczt.planeCount(core); n++) {
      Interval plane = Xyczt.plane(core, n);
      Mask own = IntervalMasks.reframe(kept, core, plane);
      if (own.count() > 0) {
        patches
            .computeIfAbsent(Xyczt.planeNumber(plan.image, plane), key -> new ArrayList<>())
            .add(new PlanePatch(own, plane, pixels, errors));
      }
    }
  }

  /** The Ops number planes within what they are given, so their refusals are worded anew. */
  private static BadInputException withImagePosition(BadInputException e, Interval core) {
    if (e.getCause() instanceof EmptySourceException) {
      return new BadInputException(
          ("The source has no known pixel near the holes of the block at x = "
                  + core.min(X)
                  + ", y = "
                  + core.min(Y))
              + (". In an image that is filled in blocks, it must come within "
                  + ExemplarFill.REACH
                  + " pixels of each hole."),
          e);
    } else if (NoKnownPixelsException.isCauseOf(e)) {
      return new BadInputException(
          ("A plane among slices "
                  + (core.min(Z) + 1)
                  + " to "
                  + (core.max(Z) + 1)
                  + " of frame "
                  + (core.min(T) + 1))
              + " has no known pixel to be filled from. Use axes=xyz or axes=xyt, and a method that is not confined to the plane.",
          e);
    }
    return e;
  }
}
