package lacuna.detect;

import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import lacuna.core.IntensityRange;
import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import lacuna.region.AxisLayout;
import lacuna.region.ImagePlaneSource;
import lacuna.region.PlaneGeometry;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.IntegerType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;

/** One search of an image: runs the detectors in turn, and gathers what they find. */
public final class DefectSearch {
  private final RandomAccessibleInterval<? extends RealType<?>> source;
  private final DefectCriteria criteria;
  private final RunContext run;
  private final double fullScale;
  private final SearchedImage image;

  /**
   * Prepares a search.
   *
   * @param colour whether the channels are the colours of one picture, which share their defects
   */
  public DefectSearch(
      RandomAccessibleInterval<? extends RealType<?>> source,
      AxisLayout layout,
      boolean colour,
      DefectCriteria criteria,
      RunContext run) {
    this.source = source;
    this.criteria = criteria;
    this.run = run;
    fullScale =
        criteria.fullScale.orElseGet(
            () ->
                criteria.saturated
                    ? fullScale(source, run.pool())
                    : source.getType().getMaxValue());
    WindowSource planes = WindowSource.of(source);
    image = searched(planes, new PlaneGroups(layout, planes.planes, colour), source.getType(), 1);
  }

  /** Returns an image's maximum if it can be where a camera saturates, else the top of its type. */
  public static double fullScale(
      RandomAccessibleInterval<? extends RealType<?>> image, WorkerPool pool) {
    double highest = new ImagePlaneSource(image).range(pool).high();
    boolean allBits = highest >= 255 && Long.bitCount((long) highest + 1) == 1;
    return allBits || !(image.getType() instanceof IntegerType)
        ? highest
        : image.getType().getMaxValue();
  }

  public DefectMap find() {
    criteria.check();
    run.progress(0);
    DefectMap map = new DefectMap(PlaneGeometry.size(source.dimensionsAsLongArray()), image);
    boolean dark = criteria.dark != null;
    SearchedImage sensor =
        criteria.dark != null ? darkFrame(criteria.dark) : criteria.fixed ? channelMeans() : image;
    if (criteria.saturated || criteria.noData.isPresent()) {
      excludeByValue(invalid());
      map.addInvalid(criteria.saturated ? DefectKind.SATURATED : DefectKind.GAPS, image.excluded);
    }
    Set<DefectKind> kinds = criteria.kinds();
    int done = 0;
    for (DefectKind kind : kinds) {
      SearchedImage searched = kind.isOnSensor() ? sensor : image;
      boolean inDark = dark && searched == sensor;
      // A dark frame holds no signal, so no spot in it is doubtful.
      DefectFindings findings =
          new DefectFindings(
              searched, criteria.names(kind) || (inDark && kind == DefectKind.SPOTS));
      double share = 1.0 / kinds.size();
      kind.detector.search(searched, findings, run.part(done * share, (done + 1) * share));
      done++;
      searched.earlier.put(kind, findings);
      searched.excluded.add(findings.lost);
      searched.excluded.add(findings.correctable);
      map.add(
          kind,
          findings,
          plane -> searched == image ? plane : inDark ? 0 : image.groups.channel(plane),
          criteria.corrects && !inDark);
    }
    run.progress(1);
    return map;
  }

  private DoublePredicate invalid() {
    double top = criteria.saturated ? stored(fullScale) : Double.NaN;
    double marker = stored(criteria.noData.orElse(Double.NaN));
    boolean nonFinite = criteria.noData.isPresent() && !Double.isFinite(marker);
    return value -> value >= top || value == marker || (nonFinite && Double.isNaN(value));
  }

  private void excludeByValue(DoublePredicate isInvalid) {
    DefectFindings findings = new DefectFindings(image, true);
    image.eachBand(
        0,
        findings,
        RunContext.quiet(run.pool()),
        colours -> colours.forEach(band -> band.markValues(isInvalid)));
    image.excluded.add(findings.lost);
  }

  /** Returns a typed number as the image holds it: a float cannot be exactly 0.1. */
  private double stored(double value) {
    return source.getType() instanceof FloatType ? (float) value : value;
  }

  private SearchedImage searched(
      WindowSource planes, PlaneGroups groups, RealType<?> type, int averaged) {
    boolean whole = type instanceof IntegerType;
    return new SearchedImage(
        planes,
        groups,
        criteria,
        new IntensityRange(whole ? type.getMinValue() : 0, stored(fullScale)),
        whole ? 1 / Math.sqrt(averaged) : 0);
  }

  private SearchedImage darkFrame(RandomAccessibleInterval<? extends RealType<?>> dark) {
    WindowSource frames = WindowSource.of(dark);
    if (frames.width != image.width || frames.height != image.height) {
      throw new RefusedInputException(
          ("The dark frame is " + frames.width + "x" + frames.height)
              + (" but the image is " + image.width + "x" + image.height)
              + ". Use a dark frame from the same region of the sensor, with the same binning.");
    }
    return means(frames, new int[][] {IntStream.range(0, frames.planes).toArray()}, dark.getType());
  }

  private SearchedImage channelMeans() {
    return means(image.stored, image.groups.channels(), source.getType());
  }

  private SearchedImage means(WindowSource frames, int[][] channels, RealType<?> type) {
    AxisLayout layout = new AxisLayout(new long[] {1, 1, channels.length}, "XYC");
    return searched(
        new TrimmedMeanProjection(frames, channels, run.pool()),
        new PlaneGroups(layout, channels.length, image.groups.colour),
        type,
        channels[0].length);
  }
}
