package lacuna.core;

/** A value at each pixel of a plane. */
public interface PlaneFunction {
  double at(int x, int y);
}
