/** Defect detection in an OME-Zarr image, block by block. */
package lacuna.blockwise.detect;
