/**
 * OME-Zarr 0.4 and 0.5 on a mounted file system or in a ZIP archive, seen with the axes XYCZT.
 *
 * <p>zarr-java validates the metadata and supplies chunk keys, fill values, blosc and CRC-32C. Its
 * arrays are not used: they need a netCDF release that Maven Central lacks, hold a whole shard in
 * memory, and take a chunk that cannot be read for an empty one.
 */
package lacuna.io.zarr;
