/**
 * Files to images and back, in their own sample type, for the plugin and the command line alike.
 * {@link lacuna.io.ImageFormats} lists the formats, each of which has a sub-package.
 *
 * <p>ImageJ's own reader returns part of a truncated stack, and misreads signed bytes, the
 * floating-point predictor and OME axes without a word. Here a file is read exactly or refused.
 */
package lacuna.io;
