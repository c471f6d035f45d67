/**
 * How {@code auto} chooses its blend and estimates its error. Known pixels are hidden ("held out")
 * in the shape of the real holes, every candidate estimator fills them, and the weights and the
 * error model are fitted to the results. The candidates are in {@link lacuna.solver.candidate}.
 */
package lacuna.solver.auto;
