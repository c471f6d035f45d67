/** {@code exemplar}: fills holes with texture that is copied from elsewhere in the image. */
package lacuna.solver.exemplar;
