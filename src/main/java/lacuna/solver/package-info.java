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
 *
 * <p>The inner loops are written for the JIT compiler, in two ways. First, Fiji has no Vector API,
 * and the JIT vectorises only loops whose arrays share one index. So a solver copies a chunk and
 * its shifted neighbours into buffers, and calls small kernels on those. Thin holes (see {@link
 * lacuna.solver.HoleDepth}) are treated differently: {@code tv} stores the red and the black cells
 * apart ({@code CheckerboardLattice}), and {@code biharmonic} runs scalar sweeps over {@code
 * ThinHoleTables}.
 *
 * <p>Second, there are few such loops. A JVM that has just started spends about 20 ms on each, and
 * vectorises a kernel anew for every caller. A {@code ChunkProgram} calls its kernels from one
 * place, so each is compiled once, and {@code StepWarmUp} has that done while the holes are being
 * divided into pieces.
 */
package lacuna.solver;
