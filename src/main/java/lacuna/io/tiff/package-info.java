/** TIFF and BigTIFF, with the ImageJ and OME descriptions of their axes. */
package lacuna.io.tiff;
