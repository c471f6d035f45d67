/** Fills images of labels, in which values are names and cannot be averaged. */
package lacuna.solver.label;
