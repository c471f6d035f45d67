/** Non-local Bayes: a Gaussian model of each patch, fitted to the most similar patches nearby. */
package lacuna.solver.nlbayes;
