/**
 * What the estimators that learn from the image share: the numbering of missing pixels, block-wise
 * windows, local spectra and the variance-stabilising transform.
 */
package lacuna.solver.adaptive;
