package lacuna.ops;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.core.IntensityRange;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DroppedFrameDetector;
import lacuna.detect.PlaneDefectSearch;
import lacuna.detect.TrimmedMeanProjection;
import lacuna.region.AxisLayout;
import lacuna.region.ImagePlaneSource;
import lacuna.region.PlaneGeometry;
import lacuna.region.PlaneSource;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.IntegerType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;

/** One search for defects: decides which planes are looked at together, and gathers the mask. */
final class Inspection {
  private final RandomAccessibleInterval<? extends RealType<?>> image;
  private final DefectOptions options;
  private final RunContext run;
  private final ImagePlaneSource planes;
  private final AxisLayout layout;
  private final boolean colour;
  private final double fullScale;
  private final RunLengthMask.Builder mask;

  Inspection(
      RandomAccessibleInterval<? extends RealType<?>> image,
      DefectOptions options,
      RunContext run) {
    this.image = image;
    this.options = options;
    this.run = run;
    planes = new ImagePlaneSource(image);
    layout = new AxisLayout(image.dimensionsAsLongArray(), options.common.request.layout);
    colour = options.common.request.vectorial;
    fullScale =
        options.fullScale.orElseGet(
            () -> options.saturated ? fullScale(image, run.team()) : image.getType().getMaxValue());
    mask = new RunLengthMask.Builder(PlaneGeometry.size(image.dimensionsAsLongArray()));
  }

  static double fullScale(RandomAccessibleInterval<? extends RealType<?>> image, WorkerPool team) {
    double highest = new ImagePlaneSource(image).range(team).high();
    boolean allBits = highest >= 255 && Long.bitCount((long) highest + 1) == 1;
    return allBits || !(image.getType() instanceof IntegerType)
        ? highest
        : image.getType().getMaxValue();
  }

  Mask find() {
    run.progress(0);
    boolean elsewhere = options.dark != null || options.fixed;
    if (options.dark != null) {
      searchDark(options.dark);
    } else if (options.fixed) {
      searchMeans();
    }
    if (!elsewhere || options.saturated || options.noData.isPresent()) {
      DefectCriteria criteria =
          elsewhere ? new DefectCriteria(1, 0, 0, IntensityRange.EMPTY, 0) : criteria(image, 1);
      int[][] pictures = pictures();
      RunContext part = run.part(elsewhere ? 0.7 : 0, 0.95);
      add(new PlaneDefectSearch(criteria, invalid()).search(planes, pictures, part), pictures);
    }
    if (options.droppedFrames && layout.size('Z') * layout.size('T') > 1) {
      findDroppedFrames();
    }
    run.progress(1);
    return new Mask(image.dimensionsAsLongArray(), mask.build());
  }

  private DoublePredicate invalid() {
    double top = options.saturated ? stored(fullScale) : Double.NaN;
    double marker = stored(options.noData.orElse(Double.NaN));
    boolean nonFinite = options.noData.isPresent() && !Double.isFinite(marker);
    return value -> value >= top || value == marker || (nonFinite && Double.isNaN(value));
  }

  /** Returns a typed number as the image holds it: a float cannot be exactly 0.1. */
  private double stored(double value) {
    return image.getType() instanceof FloatType ? (float) value : value;
  }

  private DefectCriteria criteria(
      RandomAccessibleInterval<? extends RealType<?>> source, int averaged) {
    boolean whole = source.getType() instanceof IntegerType;
    return new DefectCriteria(
        options.threshold,
        options.spots ? options.clusterSize : 0,
        options.lines ? options.lineLength : 0,
        new IntensityRange(whole ? source.getType().getMinValue() : 0, stored(fullScale)),
        whole ? 1 / Math.sqrt(averaged) : 0);
  }

  private void searchDark(RandomAccessibleInterval<? extends RealType<?>> dark) {
    PlaneSource frames = new ImagePlaneSource(dark);
    if (frames.width() != planes.width() || frames.height() != planes.height()) {
      throw new BadInputException(
          ("The dark frame is " + frames.width() + "x" + frames.height())
              + (" but the image is " + planes.width() + "x" + planes.height())
              + ". Use a dark frame from the same region of the sensor, with the same binning.");
    }
    int[][] all = {IntStream.range(0, frames.count()).toArray()};
    PlaneDefectSearch detector =
        new PlaneDefectSearch(criteria(dark, frames.count()), value -> false);
    PlaneSource mean = new TrimmedMeanProjection(frames, all, run.team());
    add(detector.search(mean, new int[][] {{0}}, run.part(0, 0.7)), group(plane -> 0));
  }

  private void searchMeans() {
    int[][] channels = group(plane -> layout.position(plane, 'C'));
    int[][] pictures =
        colour
            ? new int[][] {IntStream.range(0, channels.length).toArray()}
            : IntStream.range(0, channels.length)
                .mapToObj(c -> new int[] {c})
                .toArray(int[][]::new);
    PlaneDefectSearch detector =
        new PlaneDefectSearch(criteria(image, channels[0].length), value -> false);
    PlaneSource means = new TrimmedMeanProjection(planes, channels, run.team());
    add(detector.search(means, pictures, run.part(0, 0.7)), colour ? group(plane -> 0) : channels);
  }

  private void findDroppedFrames() {
    DroppedFrameDetector frames = new DroppedFrameDetector(planes, run.team());
    boolean[] dropped = new boolean[planes.count()];
    for (char axis : new char[] {'Z', 'T'}) {
      for (int[] sequence : along(axis)) {
        frames.among(sequence).forEach(plane -> dropped[plane] = true);
      }
    }
    RunLengthMask whole = RunLengthMask.all(planes.width(), planes.height());
    for (int[] picture : pictures()) {
      if (Arrays.stream(picture).allMatch(plane -> dropped[plane])) {
        add(whole, picture);
      }
    }
  }

  /** Returns the planes that are judged together: the colours of a picture, or each by itself. */
  private int[][] pictures() {
    return colour ? along('C') : group(plane -> plane);
  }

  /** Returns the sequences of planes along an axis. */
  private int[][] along(char axis) {
    int stride =
        IntStream.range(0, planes.count())
            .filter(plane -> layout.position(plane, axis) == 1)
            .findFirst()
            .orElse(0);
    return group(plane -> plane - layout.position(plane, axis) * stride);
  }

  /** Returns the planes, in order, grouped by a key. */
  private int[][] group(IntUnaryOperator key) {
    return IntStream.range(0, planes.count())
        .boxed()
        .collect(Collectors.groupingBy(key::applyAsInt, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(group -> group.stream().mapToInt(Integer::intValue).toArray())
        .toArray(int[][]::new);
  }

  private void add(List<RunLengthMask> found, int[][] targets) {
    for (int k = 0; k < targets.length; k++) {
      add(found.get(k), targets[k]);
    }
  }

  private void add(RunLengthMask found, int[] targets) {
    for (int plane : targets) {
      for (int i = 0; i < found.count(); i++) {
        mask.add(plane * planes.height() + found.row(i), found.start(i), found.end(i));
      }
    }
  }
}
