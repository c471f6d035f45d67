/** Records in an image's metadata which of its pixels are invented, and how. */
package lacuna.imagej.provenance;
