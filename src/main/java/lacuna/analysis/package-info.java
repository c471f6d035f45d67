/**
 * What surrounds a fill: error metrics, defect detection, matched noise, simulated damage and the
 * sample image. Not public API.
 */
package lacuna.analysis;
