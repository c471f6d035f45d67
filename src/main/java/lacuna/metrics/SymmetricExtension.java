package lacuna.metrics;

/** The half-sample symmetric extension: … c b a | a b c … */
final class SymmetricExtension {
  private SymmetricExtension() {}

  static int index(int position, int size) {
    if (position >= 0 && position < size) {
      return position;
    }
    int folded = Math.floorMod(position, 2 * size);
    return folded < size ? folded : 2 * size - 1 - folded;
  }
}
