/** Total-variation inpainting by Getreuer's split Bregman algorithm. */
package lacuna.solver.tv;
