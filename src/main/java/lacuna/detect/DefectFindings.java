package lacuna.detect;

import lacuna.core.RunLengthMask;

/** What one detector found in each plane. Many threads may add to it. */
final class DefectFindings {
  final PlaneMaskList defects;

  DefectFindings(WindowSource image) {
    defects = new PlaneMaskList(image.width, image.height, image.planes);
  }

  void add(int plane, RunLengthMask found) {
    defects.add(plane, found);
  }
}
