/**
 * Reads and writes image files, for both the plugin and the command line, without changing their
 * sample type. {@link lacuna.io.ImageFormats} lists the formats, which are implemented in the
 * sub-packages.
 *
 * <p>Lacuna has its own readers because ImageJ's can return wrong pixels without a warning: it
 * returns part of a truncated stack, and misreads signed bytes, TIFF's floating-point predictor and
 * the axes of OME-TIFF. Here a file is either read exactly or refused.
 */
package lacuna.io;
