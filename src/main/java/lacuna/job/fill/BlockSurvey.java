package lacuna.job.fill;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.X;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import lacuna.core.IntensityHistogram;
import lacuna.core.IntensityRange;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import lacuna.job.mask.BlockGrids;
import lacuna.job.task.JobContext;
import lacuna.ops.Mask;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Reads a few of a large image's damaged blocks before the fill starts. From them it finds each
 * channel's range of intensities, and the block that is best for learning a model. Immutable.
 */
final class BlockSurvey implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int SAMPLED_BLOCKS = 8;

  /** More damage than this makes a block no better to learn from. */
  private static final int ENOUGH_DAMAGE = 20_000;

  /** Each channel's {@link IntensityHistogram#bins}. */
  private final double[][] bins;

  /** How well the best block suits learning: it has damage, and is not mere background. */
  private double score;

  private long[] bestMin = new long[AXES];
  private long[] bestMax = new long[AXES];

  private BlockSurvey(int channels) {
    bins = new double[channels][0];
  }

  /**
   * Surveys some of the blocks that change. Denoising reads them all, since λ refers to the range.
   */
  static BlockSurvey of(List<Interval> blocks, BlockPlan plan, JobContext context) {
    List<Interval> sample = plan.denoises ? blocks : sample(blocks, plan);
    return context
        .run(
            "survey",
            sample.size(),
            8 * plan.samples,
            item -> read(sample.get(item.index), plan),
            BlockSurvey::plus)
        .summary()
        .orElseGet(() -> new BlockSurvey(plan.image.channels()));
  }

  /** Returns evenly spaced blocks that have known pixels, each with its margin. */
  private static List<Interval> sample(List<Interval> blocks, BlockPlan plan) {
    long[] margin = plan.margin();
    List<Interval> sample = new ArrayList<>();
    int stride = (blocks.size() + SAMPLED_BLOCKS - 1) / SAMPLED_BLOCKS;
    for (int first = 0; first < blocks.size(); first += stride) {
      blocks.subList(first, Math.min(blocks.size(), first + stride)).stream()
          .map(
              block ->
                  Xyczt.with(
                      BlockGrids.grow(block, margin, plan.image), C, 0, plan.image.channels()))
          .filter(box -> plan.mask.compact(box).invert().count() > 0)
          .findFirst()
          .ifPresent(sample::add);
    }
    return sample;
  }

  private static BlockSurvey read(Interval box, BlockPlan plan) {
    BlockSurvey survey = new BlockSurvey(plan.image.channels());
    double contrast = 0;
    for (int c = (int) box.min(C); c <= box.max(C); c++) {
      Interval channel = Xyczt.with(box, C, c, c + 1L);
      IntensityHistogram histogram = new IntensityHistogram();
      contrast += measure(plan.image.read(channel), plan.mask.in(channel).invert(), histogram);
      survey.bins[c] = histogram.bins();
    }
    long unknown = plan.mask.in(box).count();
    survey.score =
        contrast * Math.min(ENOUGH_DAMAGE, Math.min(unknown, Intervals.numElements(box) - unknown));
    survey.bestMin = box.minAsLongArray();
    survey.bestMax = box.maxAsLongArray();
    return survey;
  }

  /** Adds a block's known pixels to a histogram, and returns the standard deviation of some. */
  private static double measure(SampleBlock pixels, Mask known, IntensityHistogram histogram) {
    double[] line = new double[(int) pixels.dimension(X)];
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    known.forEachRun(
        (plane, y, x, length) -> {
          int first = pixels.row(plane, y) + x;
          for (int i = 0; i < length; i++) {
            line[i] = pixels.get(first + i);
          }
          histogram.add(line, length);
          double middle = line[length / 2];
          if (Double.isFinite(middle)) {
            values.accept(middle);
            squares.accept(middle * middle);
          }
        });
    return Math.sqrt(
        Math.max(
            Double.MIN_NORMAL, squares.getAverage() - values.getAverage() * values.getAverage()));
  }

  private BlockSurvey plus(BlockSurvey later) {
    BlockSurvey sum = new BlockSurvey(bins.length);
    Arrays.setAll(sum.bins, c -> histogram(bins[c], later.bins[c]).bins());
    BlockSurvey best = later.score > score ? later : this;
    sum.score = best.score;
    sum.bestMin = best.bestMin;
    sum.bestMax = best.bestMax;
    return sum;
  }

  private static IntensityHistogram histogram(double[]... parts) {
    IntensityHistogram histogram = new IntensityHistogram();
    Arrays.stream(parts).forEach(histogram::addBins);
    return histogram;
  }

  /** Returns the intensities of each channel that count as 0 and 1, one pair after the other. */
  double[] ranges() {
    double[] ranges = new double[2 * bins.length];
    for (int c = 0; c < bins.length; c++) {
      if (bins[c].length > 0) {
        IntensityRange range = histogram(bins[c]).parameterRange();
        ranges[2 * c] = range.low();
        ranges[2 * c + 1] = range.high();
      }
    }
    return ranges;
  }

  /** Returns the block to learn from, with its margin, if any has both damage and known pixels. */
  Optional<Interval> bestToLearnFrom() {
    return score > 0 ? Optional.of(new FinalInterval(bestMin, bestMax)) : Optional.empty();
  }
}
