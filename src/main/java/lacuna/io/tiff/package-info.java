/**
 * Reads and writes TIFF and OME-TIFF. What a program means by its pages is a {@code TiffDialect}.
 */
package lacuna.io.tiff;
