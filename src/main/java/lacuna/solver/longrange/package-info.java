/** Predicts wide holes from other parts of the image whose surroundings look like theirs. */
package lacuna.solver.longrange;
