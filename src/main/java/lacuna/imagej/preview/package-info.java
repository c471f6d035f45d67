/** Live previews, drawn over an image's canvas. */
package lacuna.imagej.preview;
