package lacuna.detect.gaps;

import lacuna.core.RunLengthMask;
import lacuna.detect.DefectDetector;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;

/**
 * Finds the pixels at or above full scale. It comes after the other detectors, since a hot pixel at
 * full scale is not saturated: the scene there may be dark.
 */
public final class SaturationDetector implements DefectDetector {
  @Override
  public void search(DefectWindow window) {
    if (window.criteria.seeks(DefectKind.SATURATED)) {
      double top = window.source.stored(window.criteria.fullScale);
      RunLengthMask pixels = MarkedPixelDetector.byValue(window, value -> value >= top, false);
      MarkedPixelDetector.report(
          window, DefectKind.SATURATED, pixels.minus(window.lost()), "It is at full scale.");
    }
  }
}
