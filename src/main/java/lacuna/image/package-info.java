/**
 * A lazily read image with its axes and metadata, views of it, and the sink that takes a result.
 * Every image and interval here has the five axes of {@link lacuna.image.Xyczt}.
 */
package lacuna.image;
