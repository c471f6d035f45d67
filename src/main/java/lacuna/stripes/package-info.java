/**
 * Finds straight, parallel stripes and removes them: curtaining, shadows, scan lines and the gains
 * of a detector's columns.
 *
 * <p>{@link lacuna.stripes.StripeSurvey} decides from a bounded sample whether an image has
 * stripes, and in which direction. {@link lacuna.stripes.StripeCorrection} then cuts each plane
 * into tiles, sheared so that the stripes are their columns, and has {@link
 * lacuna.stripes.StripeEstimator} find the fields of offset and gain in each. "Along" and "across"
 * always refer to the stripes.
 */
package lacuna.stripes;
