package lacuna.imagej.review;

import java.awt.Rectangle;
import java.util.Arrays;
import java.util.Objects;
import lacuna.core.RunLengthMask;
import lacuna.detect.Finding;
import lacuna.image.Xyczt;
import lacuna.job.search.AddedArea;
import lacuna.job.search.FoundDefects;
import net.imglib2.Interval;
import org.jspecify.annotations.Nullable;

/** One row of a review: a finding, or an area that the reviewer has added. */
final class ReviewItem {
  static final String ADDED = "added";

  final @Nullable Finding finding;
  final @Nullable AddedArea area;
  final String kind;

  /** The strongest pixel. */
  final int x;

  final int y;

  /** The channel, slice and frame of the first plane, from 1. */
  final int[] position;

  final Rectangle bounds;
  final long size;

  /** Whether it is repaired, by the review's present decisions. */
  boolean taken = true;

  ReviewItem(Finding finding, int[] position) {
    this(finding, null, finding.pixels(), finding.x(), finding.y(), position);
  }

  /** Makes the row of an area, given its pixels, of which there is at least one. */
  ReviewItem(AddedArea area, RunLengthMask pixels) {
    this(
        null,
        area,
        pixels,
        (pixels.start(pixels.count() / 2) + pixels.end(pixels.count() / 2)) / 2,
        pixels.row(pixels.count() / 2),
        Arrays.stream(area.position()).map(at -> Math.max(1, at)).toArray());
  }

  private ReviewItem(
      @Nullable Finding finding,
      @Nullable AddedArea area,
      RunLengthMask pixels,
      int x,
      int y,
      int[] position) {
    this.finding = finding;
    this.area = area;
    this.x = x;
    this.y = y;
    this.position = position;
    kind = finding == null ? ADDED : finding.kind().key();
    size = pixels.pixels();
    Interval box = FoundDefects.around(pixels);
    bounds =
        new Rectangle(
            (int) box.min(0), (int) box.min(1), (int) box.dimension(0), (int) box.dimension(1));
  }

  RunLengthMask pixels(Interval image) {
    return finding != null ? finding.pixels() : Objects.requireNonNull(area).pixels(image);
  }

  double score() {
    return finding == null ? 1 : finding.score();
  }

  String reason() {
    return finding == null ? "You have added this area." : finding.reason();
  }

  String action() {
    if (finding != null) {
      return finding.action(taken);
    }
    return taken ? "filled" : "left";
  }

  /** Returns whether it lies in any of some planes of an image, which follow each other. */
  boolean isIn(Interval image, int first, int count, int colours) {
    for (int plane = first; plane < first + count; plane++) {
      if (finding != null
          ? finding.isIn(plane)
          : Objects.requireNonNull(area).isIn(Xyczt.plane(image, plane), colours)) {
        return true;
      }
    }
    return false;
  }
}
