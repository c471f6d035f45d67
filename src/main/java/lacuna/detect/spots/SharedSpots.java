package lacuna.detect.spots;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectKind;
import lacuna.detect.Finding;

/**
 * Raises the score of a doubtful spot whose very pixel is a sure spot in another channel. One
 * camera has its hot pixels in all the channels that it records, however bright their scenes are.
 */
public final class SharedSpots {
  private SharedSpots() {}

  /** Replaces such findings in a list of those in the channels of one slice and frame. */
  public static void rescore(List<Finding> findings) {
    Map<Long, Double> best = new HashMap<>();
    for (Finding finding : findings) {
      if (finding.kind() == DefectKind.SPOTS) {
        best.merge(place(finding), finding.score(), Math::max);
      }
    }
    double sure = DefectCriteria.leastScore(50);
    findings.replaceAll(
        finding -> {
          double other = best.getOrDefault(place(finding), 0.0);
          // The odds that each channel gives multiply.
          double odds = finding.score() * other;
          double score = odds / (odds + (1 - finding.score()) * (1 - other));
          return finding.kind() == DefectKind.SPOTS && finding.score() < sure && other >= sure
              ? finding.rescored(
                  score, "It stands out, and another channel has a plain spot in the same pixel.")
              : finding;
        });
  }

  private static long place(Finding finding) {
    return Spot.key(finding.x(), finding.y());
  }
}
