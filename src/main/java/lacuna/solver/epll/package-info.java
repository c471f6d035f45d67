/** A mixture model of the image's patches, and inpainting by its expected patch log likelihood. */
package lacuna.solver.epll;
