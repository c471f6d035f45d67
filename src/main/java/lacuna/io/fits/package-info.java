/** FITS, the format of astronomy, by version 4.0 of its standard. */
package lacuna.io.fits;
