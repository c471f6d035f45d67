package lacuna.stripes;

import java.util.List;
import java.util.stream.Collectors;

/** One place in one plane, or in several planes taken together, and its evidence for stripes. */
final class SurveyWindow {
  /** A ridge counts up to this height, so that it never decides alone. */
  private static final double HIGHEST_RIDGE = 2;

  /** Noise alone has ridges of about this height. */
  private static final double LOWEST_RIDGE = 0.25;

  /** A profile that correlates with itself by more than this is the specimen's own. */
  private static final double MOST_REPETITION = 0.4;

  /**
   * Bright and dark bands that alternate more regularly are lamellae, unless the lines' excess is
   * clear.
   */
  private static final double MOST_ALTERNATION = 0.45;

  private static final double CLEAR_EXCESS = 1;

  final SpectralRidge ridge;
  private final List<ShearedTile> planes;
  private final float[][] detail;

  SurveyWindow(List<ShearedTile> planes) {
    this.planes = planes;
    detail =
        planes.stream()
            .map(SpectralRidge::detail)
            .reduce((a, b) -> FloatRows.combine(1, a, 1, b))
            .get();
    ridge = new SpectralRidge(detail);
  }

  /**
   * Returns the ridge's height times the lines' {@linkplain LineProfile#excess excess}, or 0 if the
   * lines repeat. Both factors are logarithms of ratios that are about 1 without stripes.
   */
  double evidence(StripeDirection direction) {
    double height = Math.min(HIGHEST_RIDGE, ridge.height(direction));
    if (height < LOWEST_RIDGE) {
      return 0;
    }
    boolean turn = direction.transposed;
    List<ShearedTile> upright =
        turn ? planes.stream().map(ShearedTile::transposed).collect(Collectors.toList()) : planes;
    float[] sums =
        LineProfile.sums(
            turn ? FloatRows.transpose(detail) : detail, upright.get(0).known, direction.slope);

    if (LineProfile.repetition(sums) > MOST_REPETITION) {
      return 0;
    }
    double excess = new LineProfile(upright, direction.slope).excess();
    ShearedTile first = upright.get(0);
    double alternation =
        LineProfile.alternation(
            LineProfile.sums(
                FloatRows.product(first.values, first.known), first.known, direction.slope));
    return alternation > MOST_ALTERNATION && excess < CLEAR_EXCESS ? 0 : height * excess;
  }
}
