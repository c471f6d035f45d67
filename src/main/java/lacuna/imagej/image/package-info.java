/** Converts between ImageJ's images and ImgLib2's. It opens no window. */
package lacuna.imagej.image;
