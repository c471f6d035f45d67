/** The double-cross total-variation filter of Zhai, Duan and Yu. */
package lacuna.solver.doublecross;
