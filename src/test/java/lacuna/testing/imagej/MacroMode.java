package lacuna.testing.imagej;

/** The ways in which ImageJ runs a macro. */
public enum MacroMode {
  /** With ImageJ's window and a window for each image. */
  WINDOWED,
  /** With ImageJ's window, after {@code setBatchMode(true)}. */
  BATCH,
  /** With no display, patched as Fiji patches it. */
  HEADLESS
}
