/** Everything that meets ImageJ's windows: menu entries, dialogs, previews, help and the brush. */
package lacuna.imagej.ui;
