/** Keeps the record of filled pixels with ImageJ's open images. */
package lacuna.imagej.record;
