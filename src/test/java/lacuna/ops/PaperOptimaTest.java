package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import lacuna.testing.ReferenceProblem;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The papers' other methods reach the optima that independent solvers found. */
class PaperOptimaTest {
  private static final InpaintOptions BASE =
      InpaintOptions.defaults()
          .withLayout("XYCZ")
          .withSpacing(1, 1, 1, 2)
          .withChannels(Channels.VECTORIAL)
          .withRange(0, 1);
  private static final ReferenceProblem GREY = new ReferenceProblem(1, 1);
  private static final ReferenceProblem.Term L1 = g -> Arrays.stream(g).map(Math::abs).sum();
  private static final ReferenceProblem.Term TV = g -> Math.sqrt(ReferenceProblem.squared(g));

  private static Img<FloatType> solve(
      Method method, ReferenceProblem reference, InpaintOptions options) {
    Img<FloatType> image = reference.image();
    assertTrue(Inpaint.inPlace(method, image, Mask.of(reference.mask()), options).converged());
    return image;
  }

  @ParameterizedTest
  @CsvSource({"1e-3", "1e-5"})
  void l1ReachesItsOptimum(double tolerance) {
    Img<FloatType> u = solve(Method.L1, GREY, BASE.withTolerance(tolerance));
    assertEquals(35.23922, GREY.energy(u, L1, 0, 2), tolerance * 35.23922);
  }

  /** The optimum is from SciPy's HiGHS. */
  @Test
  void l1ReachesItsOptimumInColourAndDepth() {
    ReferenceProblem reference = new ReferenceProblem(3, 3);
    assertEquals(
        380.8373, reference.energy(solve(Method.L1, reference, BASE), L1, 0, 2), 1e-3 * 380.8373);
  }

  /** The optimum is from SciPy's L-BFGS-B on the dual problem. */
  @Test
  void penalisedL1ReachesItsOptimum() {
    assertEquals(
        20.5181,
        GREY.energy(solve(Method.L1, GREY, BASE.withLambda(20)), L1, 20, 2),
        1e-3 * 20.5181);
  }

  @Test
  void constrainedL1AgreesWithThePenalisedFormAtTheSameDistance() {
    Img<FloatType> penalised = solve(Method.L1, GREY, BASE.withLambda(20).withTolerance(1e-6));
    double epsilon = distance(penalised);
    Img<FloatType> constrained = solve(Method.L1, GREY, BASE.withEpsilon(epsilon));
    assertEquals(epsilon, distance(constrained), 1e-4 * epsilon);
    double variation = GREY.energy(penalised, L1, 0, 2);
    assertEquals(variation, GREY.energy(constrained, L1, 0, 2), 1e-3 * variation);
  }

  @Test
  void anEpsilonThatAllowsAFlatImageGivesOne() {
    assertEquals(0, GREY.energy(solve(Method.L1, GREY, BASE.withEpsilon(0.5)), L1, 0, 2), 1e-3);
  }

  @Test
  void l1TakesLambdaOrEpsilonButNotBoth() {
    InpaintOptions both = BASE.withLambda(20).withEpsilon(0.01);
    assertThrows(BadInputException.class, () -> solve(Method.L1, GREY, both));
  }

  private static double distance(Img<FloatType> u) {
    return Errors.measure(u, GREY.image(), Mask.of(GREY.mask()).invert()).overMask().rmse();
  }

  @ParameterizedTest
  @CsvSource({"1e-3", "1e-5"})
  void activeSetReachesItsOptimum(double tolerance) {
    Img<FloatType> v =
        solve(Method.ACTIVE_SET, GREY, BASE.withDenoise(true).withTolerance(tolerance));
    ReferenceProblem.Term term =
        g -> {
          double size = TV.of(g);
          double huber = size < 1e-4 ? size * size / 2e-4 : size - 0.5e-4;
          return 0.01 * huber + 0.5e-6 * size * size;
        };
    assertEquals(0.238182, GREY.energy(v, term, 1, 2), tolerance * 0.238182);
  }

  /** With little smoothing both minimise plain TV, and α is 1/λ. */
  @ParameterizedTest(name = "{0} channels, {1} slices, lambda {2}")
  @CsvSource({
    "1, 1, 0, 29.85320",
    "1, 1, 20, 18.70680",
    "3, 1, 0, 62.47252",
    "3, 1, 20, 44.70889",
    "1, 3, 0, 98.57166"
  })
  void activeSetAndCurvatureReachTheOptimaOfTv(
      int channels, int slices, double lambda, double optimum) {
    ReferenceProblem reference = new ReferenceProblem(channels, slices);
    InpaintOptions sharp = BASE.withGamma(1e-4);
    Img<FloatType> newton =
        solve(Method.ACTIVE_SET, reference, lambda > 0 ? sharp.withAlpha(1 / lambda) : sharp);
    assertEquals(optimum, reference.energy(newton, TV, lambda, 2), 1e-3 * optimum);
    InpaintOptions patient = BASE.withGamma(3e-4).withTolerance(3e-8);
    Img<FloatType> flow =
        solve(Method.CURVATURE, reference, lambda > 0 ? patient.withLambda(lambda) : patient);
    assertEquals(optimum, reference.energy(flow, TV, lambda, 2), 3e-3 * optimum);
  }

  @Test
  void curvatureLowersItsEnergyFromASeededRandomStart() {
    InpaintOptions options = BASE.withRandomStart(true).withSeed(1).withHistory(true);
    Report report = Inpaint.inPlace(Method.CURVATURE, GREY.image(), Mask.of(GREY.mask()), options);
    double[] energy = report.history().orElseThrow().values();
    for (int k = 1; k < energy.length; k++) {
      assertTrue(energy[k] <= energy[k - 1] * (1 + 1e-6));
    }
    assertTrue(energy[0] > 3 * energy[energy.length - 1]);
    Img<FloatType> first = solve(Method.CURVATURE, GREY, options);
    assertEquals(
        0, Errors.measure(solve(Method.CURVATURE, GREY, options), first).overImage().rmse());
    Img<FloatType> other = solve(Method.CURVATURE, GREY, options.withSeed(2));
    assertTrue(Errors.measure(other, first).overImage().rmse() > 0);
  }

  @ParameterizedTest
  @EnumSource(names = {"ACTIVE_SET", "L1", "CURVATURE", "CHAN_SHEN", "DOUBLE_CROSS", "BSCB"})
  void saysWhenItStoppedEarlyAndIsNotChangedByItsHistory(Method method) {
    Img<FloatType> plain = GREY.image();
    Img<FloatType> traced = GREY.image();
    Mask mask = Mask.of(GREY.mask());
    InpaintOptions options = BASE.withIterations(2);
    assertFalse(Inpaint.inPlace(method, plain, mask, options).converged());
    Report report = Inpaint.inPlace(method, traced, mask, options.withHistory(true));
    assertEquals(3, report.history().orElseThrow().values().length);
    assertEquals(0, Errors.measure(traced, plain).overImage().rmse());
  }
}
