/**
 * Finds defects. Each kind has one {@link lacuna.detect.DefectDetector} and one line in {@link
 * lacuna.detect.DefectKind}; {@link lacuna.detect.DefectSearch} runs them. Not public API.
 */
package lacuna.detect;
