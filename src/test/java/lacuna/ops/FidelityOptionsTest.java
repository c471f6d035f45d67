package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import lacuna.testing.ImageWithTruth;
import lacuna.testing.Scenes;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.converter.Converters;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;

/** No option that sets the fidelity, and no write, is lost in silence. */
class FidelityOptionsTest {
  private static final InpaintOptions PLAIN = InpaintOptions.defaults();

  @Test
  void eachCoupledChannelHasItsOwnPlaneOfTheLambdaImage() {
    ImageWithTruth problem = ImageWithTruth.random(1, 30, 30, 2);
    ImageWithTruth lambda =
        ImageWithTruth.of((x, y, c) -> c == 0 ? 1e6 : 2, (x, y, c) -> false, 30, 30, 2);
    InpaintOptions options =
        PLAIN
            .withLayout("XYC")
            .withChannels(Channels.VECTORIAL)
            .withLambdaImage(lambda.image(lambda.truth()));
    float[] result = problem.fill(Method.TV, options).pixels();
    double[] change = new double[2];
    for (int i = 0; i < result.length; i++) {
      change[i / 900] +=
          problem.holes()[i] == 0 ? Math.abs(result[i] - problem.truth()[i]) / 900 : 0;
    }
    assertEquals(0, change[0], 1e-4);
    assertTrue(change[1] > 0.01);
    ImageWithTruth.Result both = problem.fill(Method.TV, options.withLambda(5));
    assertTrue(Scenes.notes(both).contains("lambda was not used"));
    assertFalse(both.report().parameters().containsKey("lambda"));
  }

  @Test
  void activeSetTakesLambdaAsTheReciprocalOfAlpha() {
    ImageWithTruth problem = ImageWithTruth.random(2, 24, 24);
    assertArrayEquals(
        problem.fill(Method.ACTIVE_SET, PLAIN.withAlpha(0.05)).pixels(),
        problem.fill(Method.ACTIVE_SET, PLAIN.withLambda(20)).pixels());
    assertThrows(
        BadInputException.class,
        () -> problem.fill(Method.ACTIVE_SET, PLAIN.withLambda(20).withAlpha(0.05)));
  }

  @Test
  void aReadOnlyViewIsRefusedInPlaceAndFilledAsACopy() {
    ImageWithTruth problem = ImageWithTruth.random(3, 24, 24);
    RandomAccessibleInterval<FloatType> source = problem.image(problem.damaged(0));
    RandomAccessibleInterval<FloatType> view =
        Converters.convert(source, (from, to) -> to.set(from), new FloatType());
    assertTrue(
        assertThrows(
                BadInputException.class,
                () -> Inpaint.inPlace(Method.HARMONIC, view, problem.mask(), PLAIN))
            .getMessage()
            .contains("read-only"));
    assertEquals(
        problem.fill(Method.HARMONIC).pixels()[0],
        Inpaint.run(Method.HARMONIC, view, problem.mask(), PLAIN).getAt(0, 0).get());
  }
}
