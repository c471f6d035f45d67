/** What the papers' iterative methods share: their data, their outer loop and lists of cells. */
package lacuna.solver.iterate;
