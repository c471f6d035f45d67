/** Chan and Shen's total-variation filter. */
package lacuna.solver.chanshen;
