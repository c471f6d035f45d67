package lacuna.job;

import java.util.BitSet;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import lacuna.engine.MethodRegistry;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.PlaneInsertion;
import lacuna.image.SampleType;
import lacuna.io.SampleScans;
import lacuna.job.fill.FillSettings;
import lacuna.job.fill.FilledImage;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.mask.MaskCensus;
import lacuna.job.mask.PlaneLists;
import lacuna.job.plate.Camera;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordReader;
import lacuna.job.search.DefectRepair;
import lacuna.job.search.FoundDefects;
import lacuna.job.search.SearchSettings;
import lacuna.job.task.JobContext;
import lacuna.ops.BadInputException;
import lacuna.ops.InpaintOptions;
import lacuna.ops.StripeOptions;
import lacuna.stripes.StripeSurvey;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * All that is to be done to one image: search it for defects, correct those that can be, and fill
 * the rest together with what the user has marked. Every entrance runs such a job. Immutable.
 *
 * <pre>{@code
 * JobResult result = new Job(lazyImage).marking(LazyMask.of(mask)).filling(settings).run(context);
 * }</pre>
 *
 * <p>A small image is filled as one block, and a larger one block by block. The blocks depend only
 * on the image's size, so a window, a file of any format and Spark all give the same pixels.
 */
public final class Job implements Cloneable {
  /** An image of up to so many samples is one block, unless the job names a size of block. */
  private static final long SMALL = 1 << 24;

  /** The share of a repair's time that its search takes, roughly. */
  private static final double SEARCH_SHARE = 0.6;

  // Set only on a fresh copy, before it is returned.
  LazyImage source;
  @Nullable LazyMask marked;
  @Nullable SearchSettings search;
  @Nullable FoundDefects found;
  @Nullable Camera camera;
  @Nullable FillSettings fill;
  @Nullable StripeOptions stripes;
  @Nullable PlaneInsertion insertion;
  @Nullable Interval region;
  boolean asFloat;
  long block;
  String macro = "";

  /** Starts a job that does nothing to an image. */
  public Job(LazyImage source) {
    this.source = source;
  }

  private Job with(Consumer<Job> change) {
    try {
      Job copy = (Job) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns whether an image is small enough to be held in memory and filled as one block. */
  public static boolean isSmall(Interval image) {
    return Intervals.numElements(image) <= SMALL;
  }

  /** Sets the pixels that the user wants filled or, while stripes are removed, left out. */
  public Job marking(@Nullable LazyMask mask) {
    return with(copy -> copy.marked = mask);
  }

  /** Has the job search for defects. Unless it also fills, its result is their mask. */
  public Job searching(SearchSettings settings) {
    return with(copy -> copy.search = settings);
  }

  /** Returns whether the job fills with a method that learns from the image. */
  public boolean learns() {
    return fill != null && MethodRegistry.learns(fill.method.key());
  }

  /** Returns what the job searches for. It must be one that searches. */
  public SearchSettings searchSettings() {
    return Objects.requireNonNull(search);
  }

  /**
   * Makes the search also repair the known defects of the camera that took the image, in addition
   * to those that it finds in the image itself.
   */
  public Job withCamera(Camera known) {
    return searching(searchSettings().withCamera(known.flaws())).with(copy -> copy.camera = known);
  }

  /**
   * Reuses the findings of an earlier, identical search of this image, in place of a new search.
   */
  public Job reusing(@Nullable FoundDefects earlier) {
    return with(copy -> copy.found = earlier);
  }

  public Job filling(FillSettings settings) {
    return with(copy -> copy.fill = settings);
  }

  /** Has the job remove stripes, and neither search nor fill. */
  public Job destriping(StripeOptions options) {
    return with(copy -> copy.stripes = options);
  }

  /** Has the job add planes that the source lacks, and fill them. */
  public Job inserting(@Nullable PlaneInsertion planes) {
    return with(copy -> copy.insertion = planes);
  }

  /** Fills only in an interval, as for a preview. The rest of the image still informs the fill. */
  public Job within(Interval part) {
    return with(copy -> copy.region = Intervals.equals(part, source) ? null : part);
  }

  /** Sets whether the result is 32-bit and unrounded. */
  public Job inFloats(boolean wanted) {
    return with(copy -> copy.asFloat = wanted);
  }

  /** Sets the most samples in a block, or 0 for the default. */
  public Job inBlocksOf(long samples) {
    return with(copy -> copy.block = samples);
  }

  /** Sets the ImageJ macro statement that would repeat this job. It is stored in the record. */
  public Job calledBy(String statement) {
    return with(copy -> copy.macro = statement);
  }

  /** Does the work. The result's pixels are put together from the journal when they are read. */
  public JobResult run(JobContext context) {
    JobResult result = new JobResult(this);
    LazyImage stored = ImageViews.directColour(result.source);
    LazyMask mask = marked == null ? LazyMask.none(stored) : marked;
    if (stripes != null) {
      LazyImage image = asFloat ? widen(stored, result) : stored;
      StripeRemoval removal = new StripeRemoval(stored, mask, stripes, context);
      result.correctedPixels =
          MaskCensus.of(removal.corrected, stored, "census-corrected", context.part(1, 1)).pixels();
      result.destripe(
          removal, removal.correct(image), RecordReader.toContinue(source, result.notes::add));
      context.monitor.progress(1);
      return result;
    }
    if (insertion != null) {
      mask = lengthen(insertion, mask, true);
    }
    double searched = search == null || found != null ? 0 : fill == null ? 1 : SEARCH_SHARE;
    if (search != null) {
      DefectRepair repair =
          new DefectRepair(
              found != null ? found : new FoundDefects(stored, search, context.part(0, searched)),
              search);
      result.repair = repair;
      result.corrected = fill == null ? LazyMask.none(stored) : repair.corrected.minus(mask);
      mask = mask.union(fill == null ? repair.lost.union(repair.corrected) : repair.lost);
    }
    if (isSmall(stored)) {
      mask = LazyMask.of(mask.compact(stored)); // It is read several times from here on.
    }
    JobContext counting = context.part(searched, searched);
    result.mark(mask, MaskCensus.of(mask, stored, "census", counting));
    if (fill != null) {
      if (result.repair != null) {
        result.correctedPixels =
            MaskCensus.of(result.corrected, stored, "census-corrected", counting).pixels();
        result.looksStriped =
            context.once("looks-striped", () -> StripeSurvey.looksStriped(stored));
      }
      fill(stored, fill, result, context.part(searched, 1));
    }
    context.monitor.progress(1);
    return result;
  }

  private void fill(LazyImage stored, FillSettings given, JobResult result, JobContext context) {
    JobRecord earlier = RecordReader.toContinue(source, result.notes::add);
    FillSettings settings = given.withOptions(options -> withLimits(options, stored));
    if (camera != null && stored.slices() * stored.frames() == 1 && block == 0 && isSmall(stored)) {
      settings =
          camera.modelsFor(result.census.pixels()).map(settings::withModels).orElse(settings);
    }
    PlaneInsertion planes = insertion;
    if (planes != null) {
      earlier = earlier.moved(mask -> lengthen(planes, mask, false));
      settings =
          settings.mapInputs(
              planes::lengthen, mask -> mask.rearrange(planes.axis, planes.count, planes::origin));
    }
    LazyImage image = asFloat ? widen(stored, result) : stored;
    if (result.repair != null) {
      image = result.repair.correct(image);
    }
    boolean whole =
        settings.needsWholeImage()
            || (region == null
                && (block == 0 ? isSmall(image) : Intervals.numElements(image) <= block));
    long samples = block > 0 ? block : image.type.heapBytes() <= 2 ? SMALL / 2 : SMALL / 4;
    FilledImage filled =
        whole
            ? FilledImage.whole(stored, image, result.marked, settings, context)
            : FilledImage.inBlocks(
                stored,
                image,
                result.marked,
                result.census,
                settings,
                region == null ? image : region,
                samples,
                context);
    result.fill(filled, earlier);
  }

  /** Adds what the image's type and metadata say about the values that a fill may have. */
  private InpaintOptions withLimits(InpaintOptions options, LazyImage stored) {
    int bits = stored.metadata.significantBits;
    if (stored.type == SampleType.BOOL) {
      return options.withLabels(true);
    } else if (asFloat) {
      // The papers' parameters keep their meaning for 8-bit data that has become floats.
      return stored.type == SampleType.UINT8 ? options.withRange(0, 255) : options;
    }
    return bits > 0 && bits < 8 * stored.type.bytes() && !stored.type.isFloat()
        ? options.withBits(bits)
        : options;
  }

  private static LazyImage widen(LazyImage stored, JobResult result) {
    if (stored.type == SampleType.FLOAT64) {
      result.notes.add(
          "The image has 64-bit floats, so a 32-bit result rounds its known pixels too.");
    } else if (!stored.type.isFloat()
        && stored.type.bytes() > 2
        && !SampleScans.fits(stored, SampleType.FLOAT32)) {
      throw new BadInputException(
          "The image has whole numbers that a 32-bit float would round. Leave float out.");
    }
    ImageMetadata metadata = stored.metadata.copy();
    metadata.significantBits = 0;
    return stored.as(SampleType.FLOAT32).with(metadata);
  }

  /**
   * Returns a mask of the source for the longer image, with the new planes all set or all clear.
   */
  private static LazyMask lengthen(PlaneInsertion planes, LazyMask mask, boolean setsNew) {
    BitSet positions = new BitSet();
    IntStream.range(0, planes.count).filter(planes::isNew).forEach(positions::set);
    LazyMask longer = mask.rearrange(planes.axis, planes.count, planes::origin);
    LazyMask inserted = PlaneLists.mask(longer, planes.axis, positions);
    return setsNew ? longer.union(inserted) : longer.minus(inserted);
  }
}
