/** The registry of methods, and one run from checked options to a report. Not public API. */
package lacuna.engine;
