/**
 * The estimators that {@code auto} and {@code adaptive} blend: their interface, their registry, and
 * a class for each.
 */
package lacuna.solver.candidate;
