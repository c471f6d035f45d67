/** Matrix-free linear algebra on lattices: the Laplacian, multigrid and conjugate gradients. */
package lacuna.solver.linear;
