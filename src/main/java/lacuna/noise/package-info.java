/** Gives a fill the noise of its surroundings. Not public API. */
package lacuna.noise;
