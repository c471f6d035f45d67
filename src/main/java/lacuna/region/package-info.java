/** Cuts an image and a mask into independent pieces, and puts results back. Not public API. */
package lacuna.region;
