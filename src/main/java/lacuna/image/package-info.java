/**
 * The image type that files, ImageJ's windows and jobs have in common: {@link
 * lacuna.image.LazyImage}, whose pixels are read only when they are needed. This package also has
 * its metadata, its sample types, and the interface through which it is written.
 *
 * <p>Every image and interval here has the five axes of {@link lacuna.image.Xyczt}. An
 * <em>interval</em> is a box of pixels, as in ImgLib2. A <em>sample</em> is the value of one pixel
 * in one channel.
 */
package lacuna.image;
