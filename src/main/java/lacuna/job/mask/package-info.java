/** Masks of images of any size, which are computed an interval at a time. */
package lacuna.job.mask;
