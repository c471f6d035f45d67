package lacuna.blockwise.fill;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.BlockTiling;
import lacuna.blockwise.BoxMasks;
import lacuna.blockwise.TilePass;
import lacuna.core.CounterRandom;
import lacuna.core.IntensityHistogram;
import lacuna.core.IntensityRange;
import lacuna.image.SampleType;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Axes;
import lacuna.ops.Mask;

/**
 * The first pass, which reads every chunk and finds what the blocks must agree on. So a corrupt
 * chunk is met before any work is spent.
 */
final class SurveyPass implements TilePass<SurveyPass.ImageStatistics> {
  private static final long serialVersionUID = 1L;

  /** More damage than this makes a block no better to learn from. */
  private static final int ENOUGH = 20_000;

  private final ZarrArray image;
  private final BlockMaskSource maskSource;
  private final BlockFillOptions fillOptions;
  private final BlockTiling tiling;
  private final long samples;

  SurveyPass(
      ZarrArray image, BlockMaskSource maskSource, BlockFillOptions fillOptions, long samples) {
    this.fillOptions = fillOptions;
    this.image = image;
    this.maskSource = maskSource;
    this.samples = samples;
    tiling = new BlockTiling(image, samples, true, XycztBox.X, XycztBox.Y, XycztBox.Z);
  }

  @Override
  public BlockTiling tiling() {
    return tiling;
  }

  @Override
  public ImageStatistics start() {
    return new ImageStatistics((int) image.bounds().size(XycztBox.C));
  }

  @Override
  public long fingerprint(XycztBox tile) {
    return CounterRandom.hash(image.stamp(tile))
        + maskSource.fingerprint(tile)
        + fillOptions.fingerprint(tile);
  }

  @Override
  public void visit(XycztBox tile, int threads, ImageStatistics found) {
    found.fingerprint += CounterRandom.hash(fingerprint(tile) + tiling.tiles.number(tile));
    for (XycztBox block : tiling.blocks(tile)) {
      survey(block, found);
    }
  }

  /** Reads a block, as many channels at a time as fit. */
  private void survey(XycztBox block, ImageStatistics found) {
    long pixels = block.volume() / block.size(XycztBox.C);
    long step = Math.max(image.chunks().cellSize()[XycztBox.C], samples / pixels);
    Mask any = Mask.builder(block.with(XycztBox.C, 0, 1).size()).build();
    double contrast = 0;
    for (long c = 0; c < block.end(XycztBox.C); c += step) {
      XycztBox box = block.with(XycztBox.C, c, c + step).intersect(block);
      Mask mask = maskSource.in(box);
      contrast += measure(image.readOnce(box), mask.invert(), found);
      hashAlongAxes(mask, box, found);
      BoxMasks.channels(mask, box).stream().forEach(channel -> found.damaged[channel] = true);
      any = any.union(PlaneMasks.flatten(mask, XycztBox.C));
    }
    long unknown = any.count();
    found.unknown += unknown;
    found.offerTrainingBlock(
        contrast * Math.min(ENOUGH, Math.min(unknown, pixels - unknown)), block);
  }

  /** Adds a block's known pixels to the histograms, and returns their spread in a sample. */
  private static double measure(BoxSamples pixels, Mask known, ImageStatistics found) {
    Map<Integer, IntensityHistogram> histograms = new TreeMap<>();
    double[] line = new double[(int) pixels.box().size(XycztBox.X)];
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    known.forEachRun(
        (plane, y, x, length) -> {
          int channel = (int) pixels.box().position(plane, XycztBox.C);
          int first = pixels.row(plane, y) + x;
          for (int i = 0; i < length; i++) {
            line[i] = pixels.get(first + i);
          }
          histograms.computeIfAbsent(channel, c -> new IntensityHistogram()).add(line, length);
          double middle = pixels.get(first + length / 2);
          if (Double.isFinite(middle)) {
            values.accept(middle);
            squares.accept(middle * middle);
          }
        });
    histograms.forEach((channel, histogram) -> found.widen(channel, histogram.bins()));
    double variance = squares.getAverage() - values.getAverage() * values.getAverage();
    return Math.sqrt(Math.max(Double.MIN_NORMAL, variance));
  }

  /**
   * Sums hashes of the mask's runs with random weights that add up to 0 along z, and along t. Over
   * the whole image the sum is 0 if the mask is the same all along that axis, and else almost
   * never.
   */
  private void hashAlongAxes(Mask mask, XycztBox box, ImageStatistics found) {
    mask.forEachRun(
        (plane, y, x, length) -> {
          long z = box.position(plane, XycztBox.Z);
          long t = box.position(plane, XycztBox.T);
          long hash =
              CounterRandom.hash(
                  CounterRandom.hash(box.start(XycztBox.X) + x) + box.start(XycztBox.Y) + y);
          hash =
              CounterRandom.hash(
                  CounterRandom.hash(hash + length) + box.position(plane, XycztBox.C));
          found.alongZ += CounterRandom.hash(hash + t) * weight(z, XycztBox.Z);
          found.alongT += CounterRandom.hash(hash + z) * weight(t, XycztBox.T);
        });
  }

  private long weight(long position, int axis) {
    return CounterRandom.hash(position)
        - CounterRandom.hash((position + 1) % image.bounds().size(axis));
  }

  /** The whole-image statistics that the blocks must agree on. */
  static final class ImageStatistics implements TilePass.Result<ImageStatistics> {
    long fingerprint;
    long unknown;

    /** Whether each channel has damage anywhere. */
    boolean[] damaged;

    private long alongZ;
    private long alongT;
    private double[] low;
    private double[] high;

    /** Each channel's {@link IntensityHistogram#bins}. The journal of release 1.0.0 has none. */
    private double[][] bins;

    /** Whether the bins lack some pixels, so that only the extremes can be used. */
    private boolean partlyBinned;

    /** How well the best block so far suits learning: it has damage, and is not mere background. */
    private double trainingScore;

    private long[] sample = new long[2 * XycztBox.AXES];

    ImageStatistics(int channels) {
      damaged = new boolean[channels];
      bins = new double[channels][0];
      low = new double[channels];
      high = new double[channels];
      Arrays.fill(low, Double.POSITIVE_INFINITY);
      Arrays.fill(high, Double.NEGATIVE_INFINITY);
    }

    private void widen(int channel, double[] more) {
      if (more.length > 0) {
        low[channel] = Math.min(low[channel], more[1]);
        high[channel] = Math.max(high[channel], more[more.length - 1]);
        IntensityHistogram sum = histogram(channel);
        sum.addBins(more);
        bins[channel] = sum.bins();
      }
    }

    private IntensityHistogram histogram(int channel) {
      IntensityHistogram histogram = new IntensityHistogram();
      histogram.addBins(bins[channel]);
      return histogram;
    }

    private void offerTrainingBlock(double score, XycztBox block) {
      if (score > trainingScore) {
        trainingScore = score;
        Arrays.setAll(sample, i -> i % 2 == 0 ? block.start(i / 2) : block.end(i / 2));
      }
    }

    @Override
    public void add(ImageStatistics later) {
      fingerprint += later.fingerprint;
      unknown += later.unknown;
      alongZ += later.alongZ;
      alongT += later.alongT;
      for (int c = 0; c < low.length; c++) {
        damaged[c] |= later.damaged[c];
        widen(c, later.bins[c]);
        partlyBinned |=
            later.partlyBinned || (later.bins[c].length == 0 && later.low[c] <= later.high[c]);
        low[c] = Math.min(low[c], later.low[c]);
        high[c] = Math.max(high[c], later.high[c]);
      }
      offerTrainingBlock(later.trainingScore, later.sample());
    }

    /** Returns the block to learn from, which is empty if none has both damage and known pixels. */
    XycztBox sample() {
      return new XycztBox(axis -> sample[2 * axis], axis -> sample[2 * axis + 1]);
    }

    boolean hasKnownPixels() {
      return Arrays.stream(low).anyMatch(Double::isFinite);
    }

    /** Returns what {@link Axes#AUTO} means for this mask. */
    Axes axes() {
      return Axes.valueOf("XY" + (alongZ == 0 ? "" : "Z") + (alongT == 0 ? "" : "T"));
    }

    /** Returns the intensities of each channel that count as 0 and 1, as in memory. */
    double[] ranges(SampleType type) {
      double[] ranges = new double[2 * low.length];
      for (int c = 0; c < low.length; c++) {
        if (type == SampleType.UINT8) {
          ranges[2 * c + 1] = 255;
        } else if (low[c] <= high[c]) {
          IntensityRange range =
              partlyBinned ? new IntensityRange(low[c], high[c]) : histogram(c).parameterRange();
          ranges[2 * c] = range.low();
          ranges[2 * c + 1] = range.high();
        }
      }
      return ranges;
    }
  }
}
