package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import lacuna.testing.ReferenceProblem;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code tv} and {@code harmonic} reach the optima that independent solvers found. */
class OptimaTest {
  private static final InpaintOptions BASE =
      InpaintOptions.defaults()
          .withLayout("XYCZ")
          .withSpacing(1, 1, 1, 2)
          .withChannels(Channels.VECTORIAL)
          .withRange(0, 1);

  @Test
  void referenceProblemHasItsChecksums() {
    ReferenceProblem reference = new ReferenceProblem(1, 1);
    double sum = 0;
    for (FloatType pixel : reference.image()) {
      sum += 255.0 * pixel.get();
    }
    assertEquals(40732, sum, 0.01);
    assertEquals(112, Mask.of(reference.mask()).count());
  }

  @ParameterizedTest(name = "{0}, {1} channels, {2} slices, lambda {3}")
  @CsvSource({
    "TV, 1, 1, 0, 29.85320",
    "TV, 1, 1, 10000, 29.7753",
    "TV, 1, 1, 20, 18.70680",
    "TV, 3, 1, 0, 62.47252",
    "TV, 3, 1, 20, 44.70889",
    "TV, 1, 3, 0, 98.57166",
    "HARMONIC, 1, 1, 0, 7.380267"
  })
  void reachesOptimum(Method method, int channels, int slices, double lambda, double optimum) {
    ReferenceProblem reference = new ReferenceProblem(channels, slices);
    InpaintOptions options = lambda > 0 ? BASE.withLambda(lambda) : BASE;
    assertEquals(optimum, energy(method, reference, options, lambda), 1e-3 * optimum);
    assertEquals(
        optimum, energy(method, reference, options.withTolerance(1e-5), lambda), 1e-5 * optimum);
  }

  @Test
  void thePapersGammaReachesTheSameOptimum() {
    InpaintOptions options = BASE.withLambda(20).withGamma(5);
    assertEquals(18.70680, energy(Method.TV, new ReferenceProblem(1, 1), options, 20), 0.0187);
  }

  private static double energy(
      Method method, ReferenceProblem reference, InpaintOptions options, double lambda) {
    Img<FloatType> image = reference.image();
    assertTrue(Inpaint.inPlace(method, image, Mask.of(reference.mask()), options).converged());
    ReferenceProblem.Term term =
        method == Method.TV
            ? g -> Math.sqrt(ReferenceProblem.squared(g))
            : ReferenceProblem::squared;
    return reference.energy(image, term, lambda, 2);
  }
}
