/** Anisotropic total-variation inpainting, in the three forms of Ajibuwa's paper. */
package lacuna.solver.l1;
