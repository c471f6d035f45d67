/**
 * Reads images and ROIs from files, and writes TIFF whole or not at all.
 *
 * <p>ImageJ's own reader returns part of a truncated stack, and misreads signed bytes, the
 * floating-point predictor and OME axes without a word. So the layout of a TIFF is checked and
 * followed here, and a file is either read exactly or refused.
 */
package lacuna.io;
