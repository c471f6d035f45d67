/**
 * Fills a time series, or serial sections, from its other frames by following the motion between
 * them. It measures the drift of the whole field, and then an optical flow that ignores the holes.
 * Cross-validation decides how much weight this prediction gets beside the fill from a hole's own
 * surroundings.
 *
 * <p>A <em>film</em> is any such sequence of frames. A frame is <em>lost</em> if nearly all of it
 * is missing. A <em>window</em> is a rectangle of a plane, and the <em>weight</em> of one of its
 * pixels runs from 0 (missing) to 1 (known).
 */
package lacuna.solver.motion;
