/**
 * Finds the fixed defects, such as hot pixels, of the cameras that took a folder's images. Every
 * image from one camera then has the same pixels repaired, which matters when the wells of a plate
 * are compared.
 */
package lacuna.job.plate;
