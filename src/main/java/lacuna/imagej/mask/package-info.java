/** Converts between ImageJ's ROIs and binary images and the API's masks. */
package lacuna.imagej.mask;
