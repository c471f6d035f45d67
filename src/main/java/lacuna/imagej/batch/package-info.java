/** Runs commands on files: one image, its mask, or a whole folder. */
package lacuna.imagej.batch;
