/** The dialogs and help pages that are built from a command's parameters. */
package lacuna.imagej.dialog;
