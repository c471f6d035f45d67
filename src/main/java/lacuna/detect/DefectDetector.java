package lacuna.detect;

import lacuna.core.RunContext;

/** Finds one {@linkplain DefectKind kind} of defect. A detector keeps no state. */
interface DefectDetector {
  /**
   * Returns how far from a pixel, in its plane, the values lie that decide whether it is a defect.
   * A block of a larger image needs this margin.
   */
  int margin(DefectCriteria criteria);

  /** Searches an image, in which the defects of earlier kinds read as NaN. */
  void search(SearchedImage image, DefectFindings findings, RunContext run);
}
