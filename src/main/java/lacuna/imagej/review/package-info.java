/**
 * What a user checks a result with: the bar beneath it, the review of a repair's findings, and the
 * paragraph for a paper.
 */
package lacuna.imagej.review;
