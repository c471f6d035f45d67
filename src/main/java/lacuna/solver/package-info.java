/**
 * The mathematics, on primitive arrays: what a solver is given and what it returns. Each method has
 * a sub-package. Not public API.
 */
package lacuna.solver;
