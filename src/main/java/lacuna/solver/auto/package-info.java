/**
 * Chooses among estimates by trial: known pixels are hidden in a sample of the image, each
 * candidate fills them, and the errors decide the blend and predict its accuracy.
 */
package lacuna.solver.auto;
