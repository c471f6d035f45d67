/**
 * Sets of pixels in any number of dimensions, packed into flat arrays, and the threads and loops
 * that sweep them.
 */
package lacuna.solver.grid;
