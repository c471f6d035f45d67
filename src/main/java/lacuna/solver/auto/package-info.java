/**
 * Blends estimators by cross-validation: known pixels are held out in a sample of the image, each
 * candidate fills them, and the errors give the weights and the expected error.
 */
package lacuna.solver.auto;
