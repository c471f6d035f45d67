/** Inpainting by curvature flow, as Iwanski describes it. */
package lacuna.solver.curvature;
