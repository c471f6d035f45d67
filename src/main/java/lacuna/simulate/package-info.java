/** Simulated damage, and the synthetic sample micrograph. Not public API. */
package lacuna.simulate;
