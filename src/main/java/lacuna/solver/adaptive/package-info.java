/**
 * What the estimators that learn from the image share: the numbering of missing pixels, the reading
 * of an image block by block, local spectra and the variance-stabilising transform.
 *
 * <p>A <em>slot</em> is the number of a missing pixel. A <em>target</em> is a missing pixel that an
 * estimator is asked to predict. A <em>pilot</em> is an earlier, rougher estimate of all missing
 * pixels, which gives an estimator a complete image to start from.
 */
package lacuna.solver.adaptive;
