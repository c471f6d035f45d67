/** A job's search for defects, tile by tile, and the masks and corrections that follow from it. */
package lacuna.job.search;
