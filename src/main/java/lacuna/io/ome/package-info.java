/** The OME data model in XML, which OME-TIFF and Bio-Formats share. */
package lacuna.io.ome;
