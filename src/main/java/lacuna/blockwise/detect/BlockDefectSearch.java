package lacuna.blockwise.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lacuna.blockwise.BoxMasks;
import lacuna.blockwise.MaskWritingPass;
import lacuna.io.SampleType;
import lacuna.io.zarr.ChunkGrid;
import lacuna.io.zarr.SampleBlock;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Channels;
import lacuna.ops.DefectOptions;
import lacuna.ops.Defects;
import lacuna.ops.Mask;
import net.imglib2.FinalInterval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.ConstantUtils;

/**
 * Finds the defects of a block. What no block can judge alone is settled first, by the same Op: the
 * level of saturation, the dropped planes, and the defects that are fixed on the sensor.
 */
final class BlockDefectSearch implements MaskWritingPass.Source {
  private static final long serialVersionUID = 1L;

  final boolean colour;
  private final ZarrArray image;
  private final long samples;
  private final TreeMap<String, String> keys;

  // Settled before any block is searched.
  private double fullScale;
  private final BitSet dropped = new BitSet();

  /** Runs of the sensor's defects: channel, y, x and length. */
  private final ArrayList<int[]> fixed = new ArrayList<>();

  /**
   * Creates a search from the keys of {@code Detect Defects...}, whose values have been checked.
   */
  BlockDefectSearch(ZarrArray image, Map<String, String> keys, boolean colour, long samples) {
    this.samples = samples;
    this.image = image;
    this.keys = new TreeMap<>(keys);
    this.colour = colour;
    fullScale = number("fullscale", Double.NaN);
  }

  private double number(String key, double absent) {
    String text = keys.get(key);
    return text == null ? absent : Double.parseDouble(text);
  }

  private boolean flag(String key, boolean absent) {
    return Boolean.parseBoolean(keys.getOrDefault(key, String.valueOf(absent)));
  }

  boolean seeksDroppedPlanes() {
    return flag("dropped", true)
        && image.bounds().size(XycztBox.Z) * image.bounds().size(XycztBox.T) > 1;
  }

  boolean lacksFullScale() {
    return flag("saturated", false) && Double.isNaN(fullScale);
  }

  boolean seeksFixedDefects() {
    return flag("fixed", false) && !keys.containsKey("dark");
  }

  /** Returns the options for spots and lines alone. */
  DefectOptions spotsAndLines() {
    DefectOptions options =
        DefectOptions.defaults()
            .withLayout("XYCZT")
            .withChannels(colour ? Channels.VECTORIAL : Channels.SEPARATE)
            .withDroppedFrames(false)
            .withSpots(flag("spots", true))
            .withLines(flag("lines", true));
    options =
        keys.containsKey("threshold") ? options.withThreshold(number("threshold", 0)) : options;
    options =
        keys.containsKey("cluster") ? options.withClusterSize((int) number("cluster", 0)) : options;
    options =
        keys.containsKey("length") ? options.withLineLength((int) number("length", 0)) : options;
    return Double.isNaN(fullScale) ? options : options.withFullScale(fullScale);
  }

  /** Settles full scale from the image's highest value. */
  void settleFullScale(double highest) {
    SampleBlock pixel = new SampleBlock(XycztBox.ofSize(1, 1, 1, 1, 1), image.type());
    pixel.set(0, Double.isFinite(highest) ? highest : 0);
    fullScale = Defects.fullScale(pixel.img());
  }

  /** Settles the dropped planes on a stand-in of two pixels a plane, with its mean and contrast. */
  void settleDropped(double[] means, double[] deviations) {
    SampleBlock planes =
        new SampleBlock(
            image.bounds().with(XycztBox.X, 0, 2).with(XycztBox.Y, 0, 1), SampleType.FLOAT64);
    for (int plane = 0; plane < means.length; plane++) {
      planes.set(2 * plane, means[plane] - deviations[plane]);
      planes.set(2 * plane + 1, means[plane] + deviations[plane]);
    }
    DefectOptions options =
        spotsAndLines().withSpots(false).withLines(false).withDroppedFrames(true);
    Defects.find(planes.img(), options).forEachRun((plane, y, x, length) -> dropped.set(plane));
  }

  void settleFixed(List<int[]> runs) {
    fixed.addAll(runs);
  }

  void settleDark(RandomAccessibleInterval<? extends RealType<?>> dark) {
    RealType<?> zero = image.type().zero();
    FinalInterval plane =
        new FinalInterval(image.bounds().with(XycztBox.Z, 0, 1).with(XycztBox.T, 0, 1).size());
    Defects.find(
            ConstantUtils.constantRandomAccessibleInterval(zero, plane),
            spotsAndLines().withDark(dark))
        .forEachRun((channel, y, x, length) -> fixed.add(new int[] {channel, y, x, length}));
  }

  @Override
  public Mask in(XycztBox block, int threads) {
    DefectOptions options =
        spotsAndLines().withSaturated(flag("saturated", false)).withThreads(threads);
    options = keys.containsKey("nodata") ? options.withNoData(number("nodata", 0)) : options;
    if (flag("fixed", false) || keys.containsKey("dark")) {
      options = options.withSpots(false).withLines(false);
    }
    XycztBox window =
        block.grow(options.margin(), options.margin(), 0, 0, 0).intersect(image.bounds());
    long channels = colour ? window.size(XycztBox.C) : 1;
    long slices =
        Math.max(1, samples / (window.size(XycztBox.X) * window.size(XycztBox.Y) * channels));
    Mask found = settled(block);
    for (XycztBox layer :
        new ChunkGrid(window, window.size(XycztBox.X), window.size(XycztBox.Y), channels, slices, 1)
            .cells(window)) {
      found =
          found.union(BoxMasks.crop(Defects.find(image.read(layer).img(), options), layer, block));
    }
    return found;
  }

  private Mask settled(XycztBox block) {
    Mask.Builder sensor = Mask.builder(block.with(XycztBox.Z, 0, 1).with(XycztBox.T, 0, 1).size());
    for (int[] run : fixed) {
      sensor.add(
          (int) (run[0] - block.start(XycztBox.C)),
          (int) (run[1] - block.start(XycztBox.Y)),
          (int) (run[2] - block.start(XycztBox.X)),
          run[3]);
    }
    Mask.Builder planes = Mask.builder(block.size());
    for (int plane = 0; plane < block.planes(); plane++) {
      for (int y = 0;
          dropped.get(image.bounds().plane(block, plane)) && y < block.size(XycztBox.Y);
          y++) {
        planes.add(plane, y, 0, (int) block.size(XycztBox.X));
      }
    }
    return planes.build().union(sensor.build());
  }

  /** Returns text that differs for different searches, once the dark frame is settled. */
  @Override
  public String toString() {
    return keys + " " + colour + " " + Arrays.deepHashCode(fixed.toArray());
  }
}
