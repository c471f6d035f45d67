/**
 * Estimators that learn from the known pixels around a hole: kriging under the local spectrum, and
 * regression on similar patches.
 */
package lacuna.solver.adaptive;
