/** The syntax of macro options. */
package lacuna.imagej.macro;
