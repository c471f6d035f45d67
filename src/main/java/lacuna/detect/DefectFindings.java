package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListSet;
import lacuna.core.RunLengthMask;

/** What one detector found in each plane. Many threads may add to it. */
final class DefectFindings {
  /** Whether the user named this kind, and so vouches for what could also be signal. */
  final boolean named;

  /** Defects whose data is lost. */
  final PlaneMaskList lost;

  /** Defects that only dim or offset the data. */
  final PlaneMaskList correctable;

  /** What may be a defect or signal, and was left. */
  final PlaneMaskList doubtful;

  /** Sentences that the user should see. */
  final Set<String> notes = new ConcurrentSkipListSet<>();

  private final Map<Integer, List<ResponseCorrection>> corrections = new TreeMap<>();

  DefectFindings(WindowSource image, boolean named) {
    this.named = named;
    lost = new PlaneMaskList(image.width, image.height, image.planes);
    correctable = new PlaneMaskList(image.width, image.height, image.planes);
    doubtful = new PlaneMaskList(image.width, image.height, image.planes);
  }

  /** Records a defect. One that is not certain is taken only if its kind was named. */
  void add(int plane, RunLengthMask found, boolean certain) {
    (certain || named ? lost : doubtful).add(plane, found);
  }

  synchronized void add(int plane, ResponseCorrection correction) {
    correctable.add(plane, correction.pixels);
    corrections.computeIfAbsent(plane, key -> new ArrayList<>()).add(correction);
  }

  /** Returns a plane's corrections. Those that overlap were added in a fixed order. */
  synchronized List<ResponseCorrection> corrections(int plane) {
    return corrections.getOrDefault(plane, new ArrayList<>());
  }
}
