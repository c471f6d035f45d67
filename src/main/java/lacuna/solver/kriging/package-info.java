/** Ordinary kriging under a covariance that is fitted to the local power spectrum. */
package lacuna.solver.kriging;
