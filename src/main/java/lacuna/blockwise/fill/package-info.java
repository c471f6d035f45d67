/** Inpainting of an OME-Zarr image, block by block. */
package lacuna.blockwise.fill;
