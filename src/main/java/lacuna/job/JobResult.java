package lacuna.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import lacuna.image.IndexedColour;
import lacuna.image.LazyImage;
import lacuna.io.RecordProperties;
import lacuna.job.fill.FilledImage;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.mask.MaskCensus;
import lacuna.job.record.JobRecord;
import lacuna.job.search.DefectRepair;
import lacuna.ops.Report;
import lacuna.ops.Version;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a {@link Job} has produced: the restored image, the masks of the filled and the
 * corrected pixels, the findings and the statistics. The job sets the fields while it runs, and
 * nothing changes them afterwards.
 */
public final class JobResult {
  final Job job;

  /** The job's source, with any planes that it has inserted. */
  final LazyImage source;

  final List<String> notes = new ArrayList<>();
  @Nullable DefectRepair repair;
  @Nullable FilledImage filled;
  @Nullable StripeRemoval stripes;
  boolean looksStriped;

  /** The source after the job has filled it or removed its stripes, in direct colour. */
  private @Nullable LazyImage restored;

  /** The pixels that this job has filled or, if it only searched, found. */
  LazyMask marked;

  MaskCensus census;
  LazyMask corrected;
  long correctedPixels;
  private JobRecord earlier;

  JobResult(Job job) {
    this.job = job;
    source = job.insertion == null ? job.source : job.insertion.image();
    marked = LazyMask.none(source);
    corrected = marked;
    census = MaskCensus.empty(source);
    earlier = JobRecord.none(source);
  }

  void mark(LazyMask mask, MaskCensus counted) {
    marked = mask;
    census = counted;
  }

  void fill(FilledImage image, JobRecord before) {
    filled = image;
    restored = image.image;
    earlier = before;
  }

  void destripe(StripeRemoval removal, LazyImage image, JobRecord before) {
    stripes = removal;
    corrected = removal.corrected;
    restored = image;
    earlier = before;
  }

  public Job job() {
    return job;
  }

  public LazyImage source() {
    return source;
  }

  /** Returns the pixels that this job has filled or, if it only searched, found. */
  public LazyMask marked() {
    return marked;
  }

  public MaskCensus census() {
    return census;
  }

  public long correctedPixels() {
    return correctedPixels;
  }

  /** Returns the findings and what was done about them, if the job searched. */
  public Optional<DefectRepair> repair() {
    return Optional.ofNullable(repair);
  }

  /** Returns the stripes that were found, if the job was to remove them. */
  public Optional<StripeRemoval> stripes() {
    return Optional.ofNullable(stripes);
  }

  /** Returns whether a job that repaired defects has seen plain stripes, which it leaves. */
  public boolean looksStriped() {
    return looksStriped;
  }

  /** Returns what a job that was to remove stripes has taken from each pixel. */
  public JobOutput removedStripes() {
    return new JobOutput(stripes().get().removed(), null, corrected::touches);
  }

  /** Returns the report of the fill, without its mask, if the job filled. */
  public Optional<Report> report() {
    return Optional.ofNullable(filled).map(image -> image.totals.report);
  }

  /** Returns the report with its mask, which must then fit in memory. */
  public Optional<Report> wholeReport() {
    return Optional.ofNullable(filled).map(FilledImage::wholeReport);
  }

  /**
   * Returns the restored image without its record or, if the job only searched, the defects' mask.
   */
  public LazyImage image() {
    if (restored == null) {
      boolean oneForAll = job.search != null && job.search.seeksInSensor();
      LazyImage mask =
          ImageViews.ofMask(oneForAll ? census.withoutRepeats(marked) : marked, source, "defects");
      mask.metadata.properties.put(RecordProperties.PREFIX + "version", Version.number());
      JobFacts.forRecord(this)
          .forEach(
              (key, value) -> mask.metadata.properties.put(RecordProperties.PREFIX + key, value));
      return mask;
    }
    boolean indexed = source.metadata.indexed && !job.asFloat;
    boolean untouched = stripes != null && !stripes.isStriped();
    return ImageViews.titled(
        !indexed ? restored : untouched ? source : IndexedColour.quantise(restored, source),
        stripes != null ? "destriped" : repair == null ? "inpainted" : "repaired");
  }

  /** Returns the record of this job and of all earlier ones. */
  public JobRecord record() {
    return earlier.followedBy(JobFacts.forRecord(this), marked, corrected);
  }

  /** Returns the main result, to be shown or written. */
  public JobOutput output() {
    if (restored == null) {
      return JobOutput.plain(image());
    }
    boolean denoised =
        filled != null && Boolean.TRUE.equals(filled.totals.report.parameters().get("denoise"));
    LazyMask changed = correctedPixels == 0 ? marked : marked.union(corrected);
    return new JobOutput(
        image(), record(), part -> denoised || source.metadata.indexed || changed.touches(part));
  }

  /** Returns the mask of the pixels that this job or an earlier one has filled. */
  public JobOutput filledMask() {
    return JobOutput.ofMask(record().filled, source, "filled-mask");
  }

  /** Returns the mask of the pixels that this job or an earlier one has corrected, if any. */
  public Optional<JobOutput> correctedMask() {
    return correctedPixels == 0 && earlier.corrected.isEmpty()
        ? Optional.empty()
        : Optional.of(JobOutput.ofMask(record().corrected, source, "corrected-mask"));
  }

  /** Returns the expected error of each pixel, if that was asked for. */
  public Optional<JobOutput> uncertainty() {
    return Optional.ofNullable(filled)
        .map(image -> image.errors)
        .map(
            errors ->
                new JobOutput(
                    errors.with(ImageViews.annotation(source, "uncertainty")),
                    null,
                    marked::touches));
  }

  /** Returns the sentences that tell the user what was done. */
  public List<String> messages() {
    return JobMessages.of(this);
  }
}
