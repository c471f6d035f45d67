/** Runs real ImageJ, with the built plugin jar, in a JVM of its own for the tests to drive. */
package lacuna.testing.imagej;
