/**
 * The mathematics of filling, on primitive arrays. Each method has a sub-package. Not public API.
 *
 * <p>These words mean the same in all sub-packages:
 *
 * <ul>
 *   <li>A <em>volume</em> ({@link lacuna.solver.MaskedVolume}) is a plane or a stack that is filled
 *       on its own.
 *   <li>Its <em>missing</em> pixels hold no data. Those of them that the user asked to fill are
 *       <em>wanted</em>.
 *   <li>A <em>hole</em> is a connected set of missing pixels, and its <em>rim</em> is the known
 *       pixels around it.
 *   <li>A <em>piece</em> ({@link lacuna.solver.HoleProblem}) is one or more holes with their rims,
 *       which a solver fills in one call.
 *   <li>A <em>cell</em> is a pixel of a piece, a <em>field</em> is an array with a value for each
 *       cell, and a <em>chunk</em> is a stretch of cells that fits in the processor's cache.
 *   <li>A known pixel is <em>pinned</em> if it must keep its value, as it does unless the user asks
 *       for denoising.
 * </ul>
 */
package lacuna.solver;
