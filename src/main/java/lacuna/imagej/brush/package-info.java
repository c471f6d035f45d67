/** The healing brush: its tool, its strokes and their undo. */
package lacuna.imagej.brush;
