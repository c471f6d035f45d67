package lacuna.analysis;

/** A value at each pixel of a plane. */
interface Field {
  double at(int x, int y);
}
