/** Runs commands and example macros from ImageJ's menus, and shows their results. */
package lacuna.imagej.menu;
