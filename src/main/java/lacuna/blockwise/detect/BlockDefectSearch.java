package lacuna.blockwise.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.blockwise.BlockwiseJob;
import lacuna.blockwise.BoxMasks;
import lacuna.blockwise.MaskWritingPass;
import lacuna.blockwise.SerializableCommand;
import lacuna.blockwise.WriteTotals;
import lacuna.commands.RepairDefects;
import lacuna.detect.BlankFrameScan;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectKind;
import lacuna.detect.PlaneGroups;
import lacuna.detect.WindowSource;
import lacuna.imagej.image.PixelLengths;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.ChunkGrid;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.BadInputException;
import lacuna.ops.Channels;
import lacuna.ops.DefectOptions;
import lacuna.ops.DefectReport;
import lacuna.ops.Defects;
import lacuna.ops.Mask;
import lacuna.region.AxisLayout;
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

  /** The diameter of beads in pixels, or NaN. */
  private final double diameter;

  /** The keys in {@code find}. */
  private final ArrayList<String> named;

  /** Creates a search from the options of a command that detects, or refuses them. */
  BlockDefectSearch(BlockwiseJob job, SerializableCommand command) {
    samples = job.samples;
    image = job.image;
    colour = job.source.isRgb();
    this.command = command;
    byShape = command.without("saturated", "nodata");
    String text = command.invocation().text("diameter");
    diameter =
        text.trim().isEmpty()
            ? Double.NaN
            : PixelLengths.parse("diameter", text, job.source.pixelMetres());
    named = new ArrayList<>(DefectCriteria.keys(command.invocation().text("find")));
    for (DefectKind kind : DefectKind.values()) {
      // Of corrupt frames, the blank ones are found by a pass over the planes.
      if (named.contains(kind.key()) && !kind.isLocal() && kind != DefectKind.CORRUPT) {
        throw new BadInputException(
            "--find "
                + kind.key()
                + " needs whole planes, so it does not apply to an OME-Zarr. Convert the image, or a level of it, to TIFF.");
      }
    }
    if (named.contains("corrupt")) {
      job.log.accept("In an OME-Zarr, corrupt finds only whole planes that are blank.");
    }
    // Refuses bad options before any work is done.
    Defects.find(
        new BoxSamples(XycztBox.ofSize(1, 1, 1, 1, 1), image.type()).img(), withinPlanes(command));
  }

  boolean seeksDroppedPlanes() {
    return command.isOn("dropped")
        && (named.contains("auto") || named.contains("corrupt"))
        && image.bounds().size(XycztBox.Z) * image.bounds().size(XycztBox.T) > 1;
  }

  boolean lacksFullScale() {
    return command.isOn("saturated") && !command.has("fullscale");
  }

  boolean seeksFixedDefects() {
    return command.isOn("fixed") && !command.has("dark");
  }

  /** Returns the options for the flaws of the sensor alone. */
  DefectOptions sensorFlaws() {
    // The other kinds are replaced by one that is switched off here, so that the list is never
    // empty.
    String kinds =
        named.stream()
            .map(key -> key.equals("auto") || DefectKind.of(key).isOnSensor() ? key : "corrupt")
            .collect(Collectors.joining(","));
    return withinPlanes(byShape).withFind(kinds);
  }

  /** Returns a command's options, less the searches that need more than one block. */
  private DefectOptions withinPlanes(SerializableCommand from) {
    DefectOptions options =
        from.invocation()
            .configure(DefectOptions.defaults())
            .withLayout("XYCZT")
            .withChannels(colour ? Channels.VECTORIAL : Channels.SEPARATE)
            .withDroppedFrames(false)
            .withFixed(false)
            .withThreads(1);
    options = Double.isNaN(diameter) ? options : options.withDiameter(diameter);
    return Double.isNaN(fullScale) ? options : options.withFullScale(fullScale);
  }

  /** Derives full scale from the image's highest value. */
  void deriveFullScale(double highest) {
    BoxSamples pixel = new BoxSamples(XycztBox.ofSize(1, 1, 1, 1, 1), image.type());
    pixel.set(0, Double.isFinite(highest) ? highest : 0);
    fullScale = Defects.fullScale(pixel.img());
  }

  /** Finds the dropped planes, given the mean absolute deviation of each plane from its mean. */
  void findDroppedPlanes(double[] means, double[] deviations, Consumer<String> log) {
    XycztBox bounds = image.bounds();
    WindowSource planes =
        new WindowSource(
            (int) bounds.size(XycztBox.X), (int) bounds.size(XycztBox.Y), means.length) {
          @Override
          public double[][] read(int plane, int left, int top, int right, int bottom) {
            XycztBox box = bounds.with(XycztBox.X, left, right).with(XycztBox.Y, top, bottom);
            for (int axis : new int[] {XycztBox.C, XycztBox.Z, XycztBox.T}) {
              box = box.with(axis, bounds.position(plane, axis), bounds.position(plane, axis) + 1);
            }
            BoxSamples pixels = image.read(box);
            double[][] rows = new double[bottom - top][right - left];
            for (int y = 0; y < rows.length; y++) {
              int first = pixels.row(0, y);
              Arrays.setAll(rows[y], x -> pixels.get(first + x));
            }
            return rows;
          }
        };
    double[] contrast = new double[means.length];
    Arrays.setAll(contrast, k -> deviations[k] > 1e-9 * Math.abs(means[k]) ? deviations[k] : 0);
    long[] size = bounds.with(XycztBox.X, 0, 1).with(XycztBox.Y, 0, 1).size();
    BlankFrameScan found =
        new BlankFrameScan(
            planes, new PlaneGroups(new AxisLayout(size, "XYCZT"), means.length, colour), contrast);
    dropped.or(named.contains("corrupt") ? found.possible : found.certain);
    int left = (found.possible.cardinality() - dropped.cardinality()) / colours();
    if (left > 0) {
      log.accept(DefectKind.CORRUPT.leftAlone(left));
    }
  }

  private int colours() {
    return colour ? (int) image.bounds().size(XycztBox.C) : 1;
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
            sensorFlaws().withDark(dark).withThreads(threads))
        .forEachRun((channel, y, x, length) -> fixed.add(new int[] {channel, y, x, length}));
  }

  @Override
  public Mask in(XycztBox block, int threads) {
    return in(block, threads, new WriteTotals());
  }

  /** Returns all defects of a block or, for a repair, those whose data is lost. */
  @Override
  public Mask in(XycztBox block, int threads, WriteTotals totals) {
    Mask.Builder mask = Mask.builder(block.size());
    boolean repairs = command.invocation().commandClass() == RepairDefects.class;
    eachLayer(
        block,
        threads,
        (layer, found) -> {
          BoxMasks.add(repairs ? found.lost() : found.defects(), layer.box(), mask, block);
          found.counts().forEach((kind, count) -> totals.defects.merge(kind, count, Long::sum));
          found.left().forEach((kind, count) -> totals.left.merge(kind, count, Long::sum));
          totals.corrected += repairs ? found.corrected().count() / colours() : 0;
        });
    boolean first = block.start(XycztBox.X) == 0 && block.start(XycztBox.Y) == 0;
    if (first && seeksDroppedPlanes()) {
      long planes =
          IntStream.range(0, block.planes())
              .filter(k -> dropped.get(image.bounds().plane(block, k)))
              .count();
      totals.defects.merge(DefectKind.CORRUPT.key(), planes / colours(), Long::sum);
    }
    return mask.build().union(globalDefects(block));
  }

  /** Searches a block with its margin, a few planes at a time, and hands over each result. */
  void eachLayer(XycztBox block, int threads, BiConsumer<BoxSamples, DefectReport> action) {
    DefectOptions options = withinPlanes(command).withThreads(threads);
    if (command.isOn("fixed") || command.has("dark")) {
      options = options.withSpots(false).withLines(false);
    }
    int margin = options.margin();
    XycztBox window = block.grow(margin, margin, 0, 0, 0).intersect(image.bounds());
    options =
        options.withBlock(
            (int) (block.start(XycztBox.X) - window.start(XycztBox.X)),
            (int) (block.start(XycztBox.Y) - window.start(XycztBox.Y)),
            (int) block.size(XycztBox.X),
            (int) block.size(XycztBox.Y));
    long slices =
        Math.max(1, samples / (window.size(XycztBox.X) * window.size(XycztBox.Y) * colours()));
    for (XycztBox layer :
        new ChunkGrid(
                window, window.size(XycztBox.X), window.size(XycztBox.Y), colours(), slices, 1)
            .cells(window)) {
      BoxSamples pixels = image.read(layer);
      action.accept(pixels, Defects.search(pixels.img(), options));
    }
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
