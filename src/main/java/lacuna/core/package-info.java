/**
 * What every layer shares: run-length masks, array shapes, the worker pool, seeded random numbers,
 * the FFT, small dense algebra and typed errors. Not public API.
 */
package lacuna.core;
