package lacuna.solver.longrange;

/** A place in the window whose surroundings, perhaps turned or mirrored, resemble a tile's. */
final class TileMatch {
  /** The symmetries of the square, of which the first is the identity. */
  static final int ORIENTATIONS = 8;

  final int orientation;

  /** The index in the window of the pixel that goes with the tile's centre. */
  final int centre;

  /** The variance of the difference between the two surroundings. */
  final float distance;

  TileMatch(int orientation, int centre, float distance) {
    this.orientation = orientation;
    this.centre = centre;
    this.distance = distance;
  }

  /** Returns where a step from the centre leads in an array of some width, once it is turned. */
  static int offset(int orientation, int dx, int dy, int width) {
    int sign = (orientation & 1) == 0 ? 1 : -1;
    int x = (orientation & 2) == 0 ? sign * dx : -sign * dx;
    int y = sign * dy;
    return (orientation & 4) == 0 ? x + y * width : y + x * width;
  }
}
