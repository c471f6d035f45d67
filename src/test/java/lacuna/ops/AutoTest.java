package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import lacuna.testing.ImageWithTruth;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The methods that learn from the image. */
class AutoTest {
  private static final InpaintOptions PLAIN = InpaintOptions.defaults();
  private static final ImageWithTruth.Region SCRATCHES = (x, y, z) -> (x + y / 3) % 37 < 4;
  private static final ImageWithTruth.Region SPECKS =
      (x, y, z) -> Math.hypot(x % 29 - 14, y % 31 - 15) < 4;
  private final Random random = new Random(1);

  private double fibres(int x, int y, int z) {
    return Math.sin(0.7 * y + 0.25 * x + 2 * Math.sin(x / 25.0)) + 0.05 * random.nextGaussian();
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADAPTIVE"})
  void continuesATextureThatBiharmonicBlurs(Method method) {
    ImageWithTruth problem = ImageWithTruth.of(this::fibres, SPECKS, 128, 128);
    assertTrue(
        problem.error(problem.fill(method)) < 0.5 * problem.error(problem.fill(Method.BIHARMONIC)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.7, 0.9})
  void copesWithHeavyLoss(double share) {
    ImageWithTruth problem =
        ImageWithTruth.of(this::fibres, (x, y, z) -> random.nextDouble() < share, 96, 96);
    assertTrue(
        problem.error(problem.fill(Method.AUTO))
            < 0.9 * problem.error(problem.fill(Method.BIHARMONIC)));
  }

  @Test
  void choosesTvOnACartoon() {
    ImageWithTruth bands = ImageWithTruth.of((x, y, z) -> y / 32 * 0.2, SCRATCHES, 128, 128);
    assertEquals("tv", bands.fill(Method.AUTO).report().choice().orElseThrow());
  }

  @Test
  void isNoWorseThanTvOnACartoonWithCurvesAndCorners() {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> (Math.hypot(x - 50, y - 60) < 35 ? 0.5 : 0) + (x > 70 && y > 45 ? 0.3 : 0),
            SPECKS,
            128,
            128);
    assertTrue(problem.error(problem.fill(Method.AUTO)) <= problem.error(problem.fill(Method.TV)));
  }

  @Test
  void fillsWhiteNoiseWithItsMeanAndExpectsItsDeviation() {
    ImageWithTruth problem =
        ImageWithTruth.of((x, y, z) -> 50 + 3 * random.nextGaussian(), SCRATCHES, 128, 128);
    ImageWithTruth.Result result = problem.fill(Method.AUTO);
    assertEquals(3, problem.error(result), 0.15);
    assertEquals(3, result.report().estimatedRmse().orElseThrow(), 0.4);
  }

  /** Each has no correlation between neighbours, on average over the axes or along both. */
  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void takesNoFinePatternForNoise(int period) {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> (period == 2 ? y % 2 : (x + y) / 2 % 2) + 0.05 * random.nextGaussian(),
            (x, y, z) -> x % 23 == 11 || x % 23 == 12,
            96,
            96);
    assertEquals(0, problem.error(problem.fill(Method.ADAPTIVE)), 0.15);
  }

  @Test
  void takesAChannelsDetailFromTheOthersOnlyIfTheyAreCoupled() {
    double[] detail = random.doubles(96 * 96).toArray();
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, c) -> (c + 1) * detail[96 * y + x],
            (x, y, c) -> c == 1 && SPECKS.holds(x, y, 0),
            96,
            96,
            3);
    InpaintOptions apart = PLAIN.withLayout("XYC");
    double together =
        problem.error(problem.fill(Method.AUTO, apart.withChannels(Channels.VECTORIAL)));
    assertTrue(
        together < 0.5 * problem.error(problem.fill(Method.AUTO, apart)), "error " + together);
  }

  @Test
  void expectsItsErrorOverallAndPixelByPixel() {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> 500 + (y < 80 ? 10 : 40) * random.nextGaussian(), SCRATCHES, 160, 160);
    ImageWithTruth.Result result = problem.fill(Method.AUTO, PLAIN.withUncertainty(true));
    double error = problem.error(result);
    assertEquals(error, result.report().estimatedRmse().orElseThrow(), 0.15 * error);
    double[][] halves = new double[2][2];
    int i = 0;
    for (FloatType expected : result.report().uncertainty().orElseThrow()) {
      assertEquals(problem.holes()[i] != 0, expected.get() > 0);
      halves[i / (80 * 160)][0] += expected.get() * expected.get();
      halves[i / (80 * 160)][1] += problem.holes()[i++];
    }
    assertEquals(10, Math.sqrt(halves[0][0] / halves[0][1]), 4);
    assertEquals(40, Math.sqrt(halves[1][0] / halves[1][1]), 8);
  }

  @Test
  void expectsOnlyTheNoiseInAWideHoleOfASmoothImage() {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> x + y + 5 * random.nextGaussian(),
            (x, y, z) -> Math.hypot(x - 100, y - 100) < 50,
            200,
            200);
    ImageWithTruth.Result result = problem.fill(Method.AUTO);
    assertEquals(
        problem.error(result),
        result.report().estimatedRmse().orElseThrow(),
        0.3 * problem.error(result));
  }

  @Test
  void keepsTheMeanOfADimFluorescentField() {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> {
              double photons = Math.hypot(x % 50 - 25, y % 50 - 25) < 8 && y < 50 ? 900 : 20;
              return photons + Math.sqrt(photons) * random.nextGaussian();
            },
            (x, y, z) -> y > 60 && SCRATCHES.holds(x, y, z),
            200,
            200);
    float[] pixels = problem.fill(Method.AUTO).pixels();
    double sum = 0;
    for (int i = 0; i < pixels.length; i++) {
      sum += problem.holes()[i] * pixels[i];
    }
    assertEquals(20, sum / problem.mask().count(), 0.3);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADAPTIVE"})
  void staysSoundInAVeryWideHoleAndWithoutNoise(Method method) {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> x + 0.5 * y, (x, y, z) -> Math.hypot(x - 70, y - 70) < 60, 140, 140);
    assertTrue(
        problem.error(problem.fill(method)) < 2, "error " + problem.error(problem.fill(method)));
  }

  @Test
  void aLearnedModelGivesTheSameFillAndRefusesOtherAxes() {
    ImageWithTruth problem = ImageWithTruth.of(this::fibres, SPECKS, 96, 96);
    Model model =
        Inpaint.learn(Method.AUTO, problem.image(problem.damaged(0)), problem.mask(), PLAIN);
    InpaintOptions taught = PLAIN.withModel(model);
    assertArrayEquals(
        problem.fill(Method.AUTO).pixels(), problem.fill(Method.AUTO, taught).pixels());
    ImageWithTruth stack = ImageWithTruth.random(1, 12, 12, 4);
    assertThrows(BadInputException.class, () -> stack.fill(Method.AUTO, taught));
  }
}
