/** Inpainting by the biharmonic equation. */
package lacuna.solver.biharmonic;
