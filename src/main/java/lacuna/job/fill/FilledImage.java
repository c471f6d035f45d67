package lacuna.job.fill;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.job.mask.BlockGrids;
import lacuna.job.mask.IntervalMasks;
import lacuna.job.mask.LazyMask;
import lacuna.job.mask.MaskCensus;
import lacuna.job.task.JobContext;
import lacuna.job.task.Pass;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import lacuna.ops.Report;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * Runs the filling stage of a job, and holds the filled image with its statistics. {@link #whole}
 * fills an image in one piece, and {@link #inBlocks} fills a large one block by block. A method
 * that needs a model of the image first learns it from the known pixels.
 */
public final class FilledImage {
  /**
   * The heap, in bytes, that a task takes for each sample of a block, as measured with a margin.
   */
  private static final int HEAP_PER_SAMPLE = 28;

  public final LazyImage image;

  /**
   * The expected error of each pixel, which is 0 at known pixels. It is null unless the settings
   * ask for the uncertainty.
   */
  public final @Nullable LazyImage errors;

  public final FillTotals totals;

  /** The number of blocks that the image was cut into. */
  public final long blocks;

  private final Supplier<Report> wholeReport;

  private FilledImage(
      LazyImage image,
      @Nullable LazyImage errors,
      FillTotals totals,
      long blocks,
      Supplier<Report> wholeReport) {
    this.image = image;
    this.errors = errors;
    this.totals = totals;
    this.blocks = blocks;
    this.wholeReport = wholeReport;
  }

  /**
   * Returns the fill's report, including the mask of all filled pixels. That mask must fit in
   * memory.
   */
  public Report wholeReport() {
    return wholeReport.get();
  }

  /**
   * Fills an image as one block.
   *
   * @param source the image in its original type, whose metadata says how to treat colours and
   *     voxels
   * @param image the pixels to fill: the source after any conversion to floats and any correction
   */
  public static FilledImage whole(
      LazyImage source, LazyImage image, LazyMask mask, FillSettings settings, JobContext context) {
    WindowFiller filler = new WindowFiller(settings, source);
    SampleBlock pixels = image.read(image);
    Report report =
        filler.fill(
            pixels,
            mask.compact(image),
            IntervalMasks.none(image),
            filler.options(image, context.threads, context.monitor));
    LazyImage errors =
        settings.uncertainty ? imageOf(WindowFiller.errors(report, image), image) : null;
    return new FilledImage(
        imageOf(pixels, image),
        errors,
        new FillTotals(report, report.unknownPixels() > 0 ? 1 : 0, 0, 0),
        1,
        () -> report);
  }

  private static LazyImage imageOf(SampleBlock block, LazyImage like) {
    return new LazyImage(
        block.type, LazyImage.planeGrid(like.dimensionsAsLongArray()), like.metadata, block::crop);
  }

  /**
   * Fills a region of an image block by block. It reads only the damaged blocks and their margins.
   *
   * @param source the image in its original type, whose metadata says how to treat colours and
   *     voxels
   * @param image the pixels to fill: the source after any conversion to floats and any correction
   * @param samples the greatest number of samples in a block
   */
  public static FilledImage inBlocks(
      LazyImage source,
      LazyImage image,
      LazyMask mask,
      MaskCensus census,
      FillSettings settings,
      Interval region,
      long samples,
      JobContext context) {
    if (census.isAll()) {
      throw new BadInputException(
          "The mask covers the whole image, so there is nothing to fill it from. Mark only the damage, or use invert if the mask is reversed.");
    }
    BlockPlan plan =
        new BlockPlan(image, mask, census, new WindowFiller(settings, source), samples);
    List<Interval> blocks = changingBlocks(region, plan, context.part(0, 0.01));
    BlockSurvey survey = BlockSurvey.of(blocks, plan, context.part(0.01, 0.03));
    plan.ranges = source.type == SampleType.UINT8 ? plan.ranges : survey.ranges();
    survey
        .bestToLearnFrom()
        .ifPresent(
            box ->
                plan.labels =
                    context.once(
                        "labels",
                        () ->
                            plan.filler.labelChannels(
                                image.read(box),
                                mask.in(box),
                                plan.options(box, context.threads, Monitor.NONE))));
    double learned = plan.learns() ? 0.03 + 0.5 / (1 + blocks.size()) : 0.03;
    if (plan.learns() && survey.bestToLearnFrom().isPresent()) {
      plan.model =
          context.once(
              "model",
              () ->
                  ModelTraining.learn(
                      survey.bestToLearnFrom().get(), plan, context.part(0.03, learned)));
    }
    Function<Interval, CoarseHoleFill> coarseFills = CoarseHoleFill.around(plan);
    Pass<FillTotals> pass =
        context
            .part(learned, 1)
            .run(
                "fill",
                blocks.size(),
                HEAP_PER_SAMPLE * samples,
                item -> new BlockFill(plan, coarseFills, item).run(blocks.get(item.index)),
                FillTotals::plus);
    FillTotals totals = pass.summary().orElseGet(() -> new FillTotals(settings.trial(), 0, 0, 0));
    int[] numbers =
        blocks.stream().mapToInt(block -> BlockGrids.number(plan.grid, block)).toArray();
    LazyImage zeros =
        new LazyImage(
            SampleType.FLOAT32,
            image.grid,
            image.metadata,
            part -> new SampleBlock(part, SampleType.FLOAT32));
    return new FilledImage(
        image.map(image.type, block -> paste(pass, numbers, plan, false, block)),
        settings.uncertainty
            ? zeros.map(zeros.type, block -> paste(pass, numbers, plan, true, block))
            : null,
        totals,
        BlockGrids.blocks(plan.grid).size(),
        () -> plan.filler.covering(totals.report, mask.in(image)));
  }

  /**
   * Returns the parts of a region's blocks in which the fill changes anything, in the grid's order.
   */
  private static List<Interval> changingBlocks(
      Interval region, BlockPlan plan, JobContext context) {
    List<Interval> all = Xyczt.cells(plan.grid, region);
    IntFunction<Interval> part = index -> Intervals.intersect(all.get(index), region);
    Pass<Boolean> pass =
        context.run(
            "locate",
            all.size(),
            plan.samples,
            item -> {
              if (plan.denoises || plan.mask.touches(part.apply(item.index))) {
                item.keep(0, true);
              }
              return true;
            },
            Boolean::logicalAnd);
    return IntStream.range(0, all.size())
        .filter(index -> pass.part(index, 0, Boolean.class).isPresent())
        .mapToObj(part)
        .collect(Collectors.toList());
  }

  /**
   * Lays the filled values, or their errors, over a block.
   *
   * @param numbers the place in the grid of each item of the pass
   */
  private static SampleBlock paste(
      Pass<FillTotals> pass, int[] numbers, BlockPlan plan, boolean errors, SampleBlock block) {
    for (Interval cell : Xyczt.cells(plan.grid, block)) {
      int item = Arrays.binarySearch(numbers, BlockGrids.number(plan.grid, cell));
      Interval both = Intervals.intersect(cell, block);
      for (int n = 0; item >= 0 && n < Xyczt.planeCount(both); n++) {
        Interval plane = Xyczt.plane(both, n);
        for (PlanePatch patch :
            pass.part(item, Xyczt.planeNumber(plan.image, plane), PlanePatch[].class)
                .orElse(new PlanePatch[0])) {
          patch.paste(errors, block, plane);
        }
      }
    }
    return block;
  }
}
