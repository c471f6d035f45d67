package lacuna.ops;

/** The axes along which a pixel's neighbours count. */
public enum Axes {
  /** The plane, plus z or t where the mask differs along it. */
  AUTO,
  /** Each plane on its own. */
  XY,
  /** Each z stack as a whole. */
  XYZ,
  /** Each time series as a whole. */
  XYT,
  /** Space and time together. */
  XYZT
}
