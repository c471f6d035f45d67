/** Planes, and bands of rows, that were dropped, garbled, torn or repeated in transfer. */
package lacuna.detect.frames;
