/**
 * Estimators that learn from the known pixels around a hole: kriging under the local spectrum, a
 * mixture model of patches, and regression on similar patches.
 */
package lacuna.solver.adaptive;
