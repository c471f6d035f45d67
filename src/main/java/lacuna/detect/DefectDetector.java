package lacuna.detect;

import java.util.stream.IntStream;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;

/** Finds one {@linkplain DefectKind kind} of defect. A detector keeps no state. */
interface DefectDetector {
  /**
   * Returns how far from a pixel, in its plane, the values lie that decide whether it is a defect.
   * A block of a larger image needs this margin. It is 0 for a kind that is not local.
   */
  default int margin(DefectCriteria criteria) {
    return 0;
  }

  /** Searches an image, in which the defects of earlier kinds read as NaN. */
  void search(SearchedImage image, DefectFindings findings, RunContext run);

  /** Returns the number of defects in the mask of one plane. */
  default long count(RunLengthMask found) {
    int[] first = StencilShape.box(2, 1).connect(found);
    return IntStream.range(0, first.length).filter(run -> first[run] == run).count();
  }
}
