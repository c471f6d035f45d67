package lacuna.blockwise.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import lacuna.blockwise.BoxMasks;
import lacuna.blockwise.MaskWritingPass;
import lacuna.blockwise.SerializableCommand;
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
 * Finds the defects of a block. What no block can judge alone is computed first, by the same Op:
 * the level of saturation, the dropped planes, and the defects that are fixed on the sensor.
 */
final class BlockDefectSearch implements MaskWritingPass.MaskSupplier {
  private static final long serialVersionUID = 1L;

  final boolean colour;
  private final ZarrArray image;
  private final long samples;
  private final SerializableCommand command;

  /** The command without the options that flag pixels by their value alone. */
  private final SerializableCommand byShape;

  // Computed before any block is searched.
  private double fullScale = Double.NaN;
  private final BitSet dropped = new BitSet();

  /** Runs of the sensor's defects: channel, y, x and length. */
  private final ArrayList<int[]> fixed = new ArrayList<>();

  /** Creates a search from {@code Detect Defects...} and its options. */
  BlockDefectSearch(ZarrArray image, SerializableCommand command, boolean colour, long samples) {
    this.samples = samples;
    this.image = image;
    this.command = command;
    byShape = command.without("saturated", "nodata");
    this.colour = colour;
  }

  boolean seeksDroppedPlanes() {
    return command.isOn("dropped")
        && image.bounds().size(XycztBox.Z) * image.bounds().size(XycztBox.T) > 1;
  }

  boolean lacksFullScale() {
    return command.isOn("saturated") && !command.has("fullscale");
  }

  boolean seeksFixedDefects() {
    return command.isOn("fixed") && !command.has("dark");
  }

  /** Returns the options for spots and lines alone. */
  DefectOptions spotsAndLines() {
    return withinPlanes(byShape);
  }

  /** Returns a command's options, less the searches that need more than one block. */
  private DefectOptions withinPlanes(SerializableCommand from) {
    DefectOptions options =
        from.form()
            .configure(DefectOptions.defaults())
            .withLayout("XYCZT")
            .withChannels(colour ? Channels.VECTORIAL : Channels.SEPARATE)
            .withDroppedFrames(false)
            .withFixed(false)
            .withThreads(1);
    return Double.isNaN(fullScale) ? options : options.withFullScale(fullScale);
  }

  /** Derives full scale from the image's highest value. */
  void deriveFullScale(double highest) {
    SampleBlock pixel = new SampleBlock(XycztBox.ofSize(1, 1, 1, 1, 1), image.type());
    pixel.set(0, Double.isFinite(highest) ? highest : 0);
    fullScale = Defects.fullScale(pixel.img());
  }

  /**
   * Finds the dropped planes in a proxy image of two pixels a plane, with its mean and contrast.
   */
  void findDroppedPlanes(double[] means, double[] deviations) {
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

  void addFixedDefects(List<int[]> runs) {
    fixed.addAll(runs);
  }

  void searchDarkFrame(RandomAccessibleInterval<? extends RealType<?>> dark, int threads) {
    RealType<?> zero = image.type().zero();
    FinalInterval plane =
        new FinalInterval(image.bounds().with(XycztBox.Z, 0, 1).with(XycztBox.T, 0, 1).size());
    Defects.find(
            ConstantUtils.constantRandomAccessibleInterval(zero, plane),
            spotsAndLines().withDark(dark).withThreads(threads))
        .forEachRun((channel, y, x, length) -> fixed.add(new int[] {channel, y, x, length}));
  }

  @Override
  public Mask in(XycztBox block, int threads) {
    DefectOptions options = withinPlanes(command).withThreads(threads);
    if (command.isOn("fixed") || command.has("dark")) {
      options = options.withSpots(false).withLines(false);
    }
    XycztBox window =
        block.grow(options.margin(), options.margin(), 0, 0, 0).intersect(image.bounds());
    long channels = colour ? window.size(XycztBox.C) : 1;
    long slices =
        Math.max(1, samples / (window.size(XycztBox.X) * window.size(XycztBox.Y) * channels));
    Mask found = globalDefects(block);
    for (XycztBox layer :
        new ChunkGrid(window, window.size(XycztBox.X), window.size(XycztBox.Y), channels, slices, 1)
            .cells(window)) {
      found =
          found.union(BoxMasks.crop(Defects.find(image.read(layer).img(), options), layer, block));
    }
    return found;
  }

  private Mask globalDefects(XycztBox block) {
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

  /** Returns text that differs for different searches, once the dark frame has been searched. */
  @Override
  public String toString() {
    return command.given() + " " + colour + " " + Arrays.deepHashCode(fixed.toArray());
  }
}
