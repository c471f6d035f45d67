package lacuna.region;

/** An image seen as a list of planes. It may be read from many threads at once. */
public interface PlaneSource {
  int width();

  int height();

  int count();

  /** Returns a plane's rows from {@code top} up to {@code bottom}. */
  double[][] rows(int plane, int top, int bottom);
}
