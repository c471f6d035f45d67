/** Inpainting by Laplace's equation. */
package lacuna.solver.harmonic;
