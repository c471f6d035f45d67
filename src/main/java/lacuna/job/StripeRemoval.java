package lacuna.job;

import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.job.task.Pass;
import lacuna.ops.Mask;
import lacuna.ops.StripeOptions;
import lacuna.stripes.StripeCorrection;
import lacuna.stripes.StripeModel;
import lacuna.stripes.StripeSource;
import lacuna.stripes.StripeSurvey;
import lacuna.stripes.TileStripes;
import lacuna.stripes.TileTasks;
import net.imglib2.Interval;
import org.jspecify.annotations.Nullable;

/**
 * The stage of a job that removes stripes. Creating it looks for stripes in the image and estimates
 * them. It then gives the corrected image, and describes the change for messages and reports.
 */
public final class StripeRemoval {
  /** The share of the time that the survey takes, roughly. */
  private static final double SURVEY_SHARE = 0.05;

  /** With more channels than this, a sentence gives only the range of their changes. */
  private static final int MOST_CHANNELS = 8;

  private final LazyImage source;
  private final StripeOptions options;
  private final @Nullable StripeCorrection correction;
  private final BitSet planes;

  /** All pixels of the planes that have stripes, but for those that were to be ignored. */
  final LazyMask corrected;

  StripeRemoval(LazyImage source, LazyMask ignored, StripeOptions options, JobContext context) {
    this.source = source;
    this.options = options;
    StripeSource samples = new StripeSource(source, part -> ignored.compact(part).planeBits());
    JobContext surveying = context.part(0, SURVEY_SHARE);
    StripeModel model =
        surveying.once(
            "stripe-survey",
            () ->
                Monitors.run(
                    context.threads,
                    surveying.monitor,
                    run -> StripeSurvey.of(samples, options.angle(), run)));
    correction =
        model.isStriped() && options.strength() > 0
            ? new StripeCorrection(samples, model, tasks(context.part(SURVEY_SHARE, 1)))
            : null;
    planes = correction == null ? new BitSet() : correction.changedPlanes();
    corrected = wholePlanes(source, planes).minus(ignored);
  }

  private static TileTasks tasks(JobContext context) {
    return (name, count, bytes, from, to, step) -> {
      Pass.Step<Boolean> keeping =
          item -> {
            item.keep(0, step.run(item.index, () -> Monitors.stopIfCancelled(item.monitor)));
            return true;
          };
      Pass<Boolean> pass =
          context.part(from, to).run(name, count, bytes, keeping, Boolean::logicalAnd);
      return task -> pass.part(task, 0, TileStripes.class).get();
    };
  }

  private static LazyMask wholePlanes(LazyImage image, BitSet planes) {
    if (planes.isEmpty() || planes.cardinality() == image.planeCount()) {
      return planes.isEmpty() ? LazyMask.none(image) : LazyMask.none(image).invert();
    }
    return new LazyMask(
        image.dimensionsAsLongArray(),
        part -> {
          Mask.Builder mask = Mask.builder(part.dimensionsAsLongArray());
          for (int n = 0; n < Xyczt.planeCount(part); n++) {
            boolean striped = planes.get(Xyczt.planeNumber(image, Xyczt.plane(part, n)));
            for (int y = 0; striped && y < part.dimension(Y); y++) {
              mask.add(n, y, 0, (int) part.dimension(X));
            }
          }
          return mask.build();
        });
  }

  /** Returns whether any pixel was corrected. */
  public boolean isStriped() {
    return !planes.isEmpty();
  }

  /** Returns a view of the source, in any type, without the stripes. */
  LazyImage correct(LazyImage image) {
    return correction == null ? image : correction.removeFrom(image, options.strength());
  }

  /** Returns the source minus the result before rounding, in 32-bit floats. */
  LazyImage removed() {
    LazyImage exact = source.as(SampleType.FLOAT64);
    LazyImage result = correct(exact);
    return new LazyImage(
        SampleType.FLOAT32,
        LazyImage.bandGrid(source.dimensionsAsLongArray()),
        ImageViews.annotation(source, "stripes"),
        part -> difference(exact.read(part), result.read(part), part));
  }

  private static SampleBlock difference(SampleBlock before, SampleBlock after, Interval part) {
    SampleBlock removed = new SampleBlock(part, SampleType.FLOAT32);
    for (int i = 0, size = removed.size(); i < size; i++) {
      double change = before.get(i) - after.get(i);
      removed.set(i, Double.isNaN(change) ? 0 : change);
    }
    return removed;
  }

  /** Returns each channel's root mean square change, in the samples' units. */
  public double[] rmsChanges() {
    return correction == null
        ? new double[source.channels()]
        : Arrays.stream(correction.rmsChanges())
            .map(change -> change * options.strength())
            .toArray();
  }

  private double angle() {
    return correction == null ? Double.NaN : correction.angle();
  }

  /** Returns the settings: the angle that was given or else "auto", and the strength. */
  Map<String, Object> parameters() {
    Map<String, Object> parameters = new LinkedHashMap<>();
    parameters.put("angle", Double.isNaN(options.angle()) ? "auto" : (Object) options.angle());
    parameters.put("strength", options.strength());
    return parameters;
  }

  /** Returns what a report says of the stripes. */
  Map<String, Object> facts() {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("found", isStriped());
    facts.put("angle", isStriped() ? angle() : Double.NaN);
    facts.put("planes", planes.cardinality());
    facts.put("shared", correction != null && correction.isShared());
    facts.put(
        "rms_change_by_channel", Arrays.stream(rmsChanges()).boxed().collect(Collectors.toList()));
    return facts;
  }

  /** Returns words such as "vertical stripes" or "stripes at 12.5 degrees from the vertical". */
  public String directionInWords() {
    return angle() == 0 || angle() == 90
        ? (angle() == 0 ? "vertical" : "horizontal") + " stripes"
        : "stripes at " + MessageNumbers.rounded(angle()) + " degrees from the vertical";
  }

  /** Returns words such as "all pixels were corrected, by 12.3 grey levels (root mean square)". */
  public String changeInWords() {
    double[] changes = rmsChanges();
    String amount =
        changes.length > MOST_CHANNELS
            ? "up to " + MessageNumbers.rounded(Arrays.stream(changes).max().orElse(0))
            : Arrays.stream(changes)
                .mapToObj(MessageNumbers::rounded)
                .collect(Collectors.joining(", "));
    boolean all = planes.cardinality() == source.planeCount();
    return ("all pixels"
            + (all
                ? ""
                : " of " + planes.cardinality() + " of the " + source.planeCount() + " planes"))
        + (" were corrected, by " + amount + " " + MessageNumbers.unit(source))
        + (" (root mean square"
            + (changes.length > 1 ? " in each channel" : "")
            + (all ? ")" : ", over all planes)"));
  }

  /** Returns why nothing was changed, in a sentence without its full stop. */
  public String absenceInWords() {
    if (options.strength() == 0) {
      return "The strength is 0";
    } else if (Math.min(source.width(), source.height()) < StripeSurvey.SHORTEST_SIDE) {
      return "Stripes cannot be told in a plane of less than "
          + StripeSurvey.SHORTEST_SIDE
          + " pixels a side";
    }
    return "No stripes were found"
        + (Double.isNaN(options.angle())
            ? ""
            : " at " + MessageNumbers.rounded(options.angle()) + " degrees");
  }

  /** Returns the sentences for the methods section of a paper. */
  String methods() {
    if (!isStriped()) {
      return absenceInWords() + ", so no pixel was changed.";
    }
    return ("To remove " + directionInWords() + ", " + changeInWords() + ". ")
        + "The stripes were estimated as fields of offset and gain, under a model of stationary noise"
        + " (after Fehrenbach et al. 2012, doi:10.1109/TIP.2012.2206037) whose spectrum was learned from"
        + (" the image (direction: " + (Double.isNaN(options.angle()) ? "estimated" : "given"))
        + ("; strength: " + MessageNumbers.rounded(options.strength()) + ").")
        + " Missing, masked, saturated and constant areas were left as they were. No pixel was filled.";
  }
}
