/**
 * Finds defects. {@link lacuna.detect.DefectSurvey} runs the detectors, which have a sub-package
 * for each family of defects, and each gives {@linkplain lacuna.detect.Finding findings} with a
 * score. One threshold on the score decides what is repaired.
 */
package lacuna.detect;
