/**
 * Finds the fixed defects of the cameras that took a folder's images, so that all are treated
 * alike.
 */
package lacuna.job.plate;
