/** Finds defects, with one detector for each kind. Not public API. */
package lacuna.detect;
