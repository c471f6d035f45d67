/** Converts between ImageJ's images and ROIs and the API's images and masks. It opens no window. */
package lacuna.imagej.data;
