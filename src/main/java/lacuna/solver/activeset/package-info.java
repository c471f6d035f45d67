/** Huber total-variation inpainting by Neri and Zara's semismooth Newton method. */
package lacuna.solver.activeset;
