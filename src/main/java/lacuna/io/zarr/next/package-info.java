/** OME-Zarr on lazy images. It takes its parent package's place once nothing uses that. */
package lacuna.io.zarr.next;
