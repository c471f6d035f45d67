package lacuna.job.folder;

import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.detect.Finding;
import lacuna.image.Xyczt;
import lacuna.job.JobResult;
import lacuna.job.MessageNumbers;
import lacuna.job.mask.BlockGrids;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;

/**
 * The position and description of one repair, of which the batch's report shows a picture. It is
 * stored as text in the summary, so that a resumed batch can still draw that picture.
 */
final class RepairSite {
  private static final Pattern TEXT =
      Pattern.compile("(.*) at x (\\d{1,9}) y (\\d{1,9}) plane (\\d{1,9}) within (\\d{1,9})");

  /** What it is, such as "spots, 3 pixels, score 0.93". */
  final String what;

  final int x;
  final int y;

  /** The plane, from 0. */
  final int plane;

  /** About how far its pixels reach from x and y. */
  final int reach;

  private RepairSite(String what, int x, int y, int plane, int reach) {
    this.what = what;
    this.x = x;
    this.y = y;
    this.plane = plane;
    this.reach = reach;
  }

  private static RepairSite of(Finding finding) {
    long pixels = finding.pixels().pixels();
    String what =
        String.format(
            Locale.ROOT,
            "%s, %s, score %.2f",
            finding.kind().key(),
            MessageNumbers.count(pixels, "pixel"),
            Math.floor(100 * finding.score()) / 100);
    return new RepairSite(
        what,
        finding.x(),
        finding.y(),
        finding.firstPlane(),
        (int) Math.ceil(Math.sqrt((double) pixels)));
  }

  private static Stream<Finding> taken(JobResult result) {
    return result
        .repair()
        .map(repair -> repair.findings().filter(repair::takes))
        .orElse(Stream.empty());
  }

  /**
   * Returns the finding with the most pixels or, if there was no search, the mask's longest run.
   */
  static Optional<RepairSite> largest(JobResult result) {
    if (result.repair().isPresent()) {
      return taken(result)
          .max(Comparator.comparingLong(finding -> finding.pixels().pixels()))
          .map(RepairSite::of);
    }
    LazyMask mask = result.marked();
    RepairSite[] longest = new RepairSite[1];
    BlockGrids.blocks(BlockGrids.forMask(mask.dimensionsAsLongArray())).stream()
        .filter(mask::touches)
        .limit(1)
        .forEach(
            block ->
                mask.compact(block)
                    .forEachRun(
                        (plane, y, x, length) -> {
                          if (longest[0] == null || length > longest[0].reach) {
                            int number =
                                Xyczt.planeNumber(
                                    ImageViews.directColour(result.source()),
                                    Xyczt.plane(block, plane));
                            longest[0] =
                                new RepairSite(
                                    "marked pixels",
                                    (int) block.min(X) + x + length / 2,
                                    (int) block.min(Y) + y,
                                    number,
                                    length);
                          }
                        }));
    return Optional.ofNullable(longest[0]);
  }

  static Optional<RepairSite> leastCertain(JobResult result) {
    return taken(result).min(Comparator.comparingDouble(Finding::score)).map(RepairSite::of);
  }

  static Optional<RepairSite> parse(String text) {
    Matcher parts = TEXT.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    int[] numbers =
        IntStream.rangeClosed(2, 5).map(group -> Integer.parseInt(parts.group(group))).toArray();
    return Optional.of(
        new RepairSite(parts.group(1), numbers[0], numbers[1], numbers[2] - 1, numbers[3]));
  }

  @Override
  public String toString() {
    return what + " at x " + x + " y " + y + " plane " + (plane + 1) + " within " + reach;
  }
}
