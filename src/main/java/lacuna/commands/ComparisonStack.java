package lacuna.commands;

import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.Z;

import java.util.List;
import java.util.stream.Collectors;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import lacuna.job.JobFacts;
import lacuna.job.JobOutput;
import lacuna.job.JobResult;
import lacuna.job.MethodsParagraph;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.record.JobRecord;
import net.imglib2.Interval;

/**
 * Joins the results of several methods: as slices, or along time if they have slices of their own.
 */
final class ComparisonStack {
  private ComparisonStack() {}

  /** Returns the labelled stack of some jobs' results, with a record of them all. */
  static JobOutput join(List<JobResult> results) {
    List<LazyImage> images = results.stream().map(JobResult::image).collect(Collectors.toList());
    LazyImage first = images.get(0);
    int axis = first.slices() == 1 ? Z : T;
    int own = (int) first.dimension(axis);
    Interval all = Xyczt.with(first, axis, 0, (long) own * images.size());
    ImageMetadata metadata = first.metadata.copy();
    metadata.title = ImageViews.title(results.get(0).source().metadata.title, "compared");
    metadata.file = null;
    metadata.planeLabels.clear();
    for (int plane = 0; plane < Xyczt.planeCount(all); plane++) {
      JobResult result = results.get((int) Xyczt.position(all, plane, axis) / own);
      metadata.planeLabels.add(result.report().get().method().key());
    }
    LazyImage stack =
        new LazyImage(
            first.type,
            LazyImage.planeGrid(all.dimensionsAsLongArray()),
            metadata,
            part -> {
              SampleBlock block = new SampleBlock(part, first.type);
              for (long at = part.min(axis); at <= part.max(axis); at++) {
                SampleBlock piece =
                    images
                        .get((int) (at / own))
                        .read(Xyczt.with(part, axis, at % own, at % own + 1));
                block.paste(piece.movedTo(Xyczt.with(part, axis, at, at + 1)));
              }
              return block;
            });
    JobRecord record = results.get(0).record();
    // The methods stand beside each other, whereas a record tells of one job after the other.
    StringBuilder methods = new StringBuilder(record.entries.getOrDefault(JobRecord.METHODS, ""));
    for (JobResult result : results.subList(1, results.size())) {
      methods
          .append(" For comparison, in the planes labelled ")
          .append(result.report().get().method().key())
          .append(": ")
          .append(MethodsParagraph.of(result).text());
      record = record.followedBy(JobFacts.forRecord(result), result.marked(), LazyMask.none(first));
    }
    return new JobOutput(
        stack,
        record
            .with(JobRecord.METHODS, methods.toString())
            .moved(mask -> mask.rearrange(axis, all.dimension(axis), at -> at % own)),
        part -> true);
  }
}
