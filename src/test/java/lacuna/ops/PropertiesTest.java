package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Stream;
import lacuna.testing.ImageWithTruth;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.cell.CellImgFactory;
import net.imglib2.img.list.ListImgFactory;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.loops.LoopBuilder;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every method, on seeded random problems. */
class PropertiesTest {
  private static final InpaintOptions PLAIN = InpaintOptions.defaults();
  private static final InpaintOptions COLOUR =
      PLAIN.withLayout("XYC").withChannels(Channels.VECTORIAL);

  /** Planes, lines, a stack, and colour with different holes in each channel. */
  static Stream<Arguments> cases() {
    return Stream.of(Method.values())
        .flatMap(
            method ->
                Stream.of(
                    Arguments.of(method, ImageWithTruth.random(1, 53, 41), PLAIN),
                    Arguments.of(method, ImageWithTruth.random(2, 9, 7), PLAIN),
                    Arguments.of(method, ImageWithTruth.random(3, 60, 1), PLAIN),
                    Arguments.of(method, ImageWithTruth.random(4, 1, 45), PLAIN),
                    Arguments.of(
                        method, ImageWithTruth.random(5, 16, 14, 4), PLAIN.withSpacing(1, 1, 2)),
                    Arguments.of(method, ImageWithTruth.random(6, 26, 21, 3), COLOUR)));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("cases")
  void keepsKnownPixelsAndIgnoresHiddenOnes(
      Method method, ImageWithTruth problem, InpaintOptions options) {
    ImageWithTruth.Result result = problem.fill(method, options);
    for (int i = 0; i < problem.truth().length; i++) {
      if (problem.holes()[i] == 0) {
        assertEquals(problem.truth()[i], result.pixels()[i]);
      }
    }
    double unfilled = problem.error(new ImageWithTruth.Result(problem.damaged(0), result.report()));
    assertTrue(problem.error(result) < unfilled / 2, "error " + problem.error(result));
    for (float garbage : new float[] {Float.NaN, -3e38f}) {
      assertArrayEquals(
          result.pixels(), problem.fill(method, options, problem.damaged(garbage)).pixels());
    }
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("cases")
  void carriesGainAndOffsetThrough(Method method, ImageWithTruth problem, InpaintOptions options) {
    // On this grid of values the change of scale is exact, so only the method can differ.
    ImageWithTruth exact = problem.map(v -> Math.rint(v * 4096) / 4096);
    float[] small = exact.fill(method, options).pixels();
    float[] large = exact.map(v -> 3000 * v - 500).fill(method, options).pixels();
    for (int i = 0; i < small.length; i++) {
      assertEquals(small[i], (large[i] + 500) / 3000, 1e-3);
    }
  }

  @ParameterizedTest
  @EnumSource
  void keepsAConstantWithHolesOnEveryBorderAndCorner(Method method) {
    ImageWithTruth problem =
        ImageWithTruth.of((x, y, z) -> 1234.5, (x, y, z) -> x % 18 < 4 && y % 14 < 5, 40, 33);
    ImageWithTruth.Result result = problem.fill(method);
    assertArrayEquals(problem.truth(), result.pixels());
    assertTrue(result.report().converged());
  }

  @ParameterizedTest
  @EnumSource
  void isTheSameInEveryContainerAndLeavesItsSourceAlone(Method method) {
    ImageWithTruth problem = ImageWithTruth.random(7, 31, 22);
    float[] expected = problem.fill(method).pixels();
    List<RandomAccessibleInterval<FloatType>> containers =
        List.of(
            PlanarImgs.floats(31, 22),
            new CellImgFactory<>(new FloatType(), 8).create(31, 22),
            new ListImgFactory<>(new FloatType()).create(31, 22),
            Views.interval(ArrayImgs.floats(50, 50), new long[] {9, 4}, new long[] {39, 25}),
            Views.translate(Views.permute(ArrayImgs.floats(22, 31), 0, 1), -100, 7));
    for (RandomAccessibleInterval<FloatType> source : containers) {
      LoopBuilder.setImages(source, problem.image(problem.damaged(9))).forEachPixel(FloatType::set);
      RandomAccessibleInterval<FloatType> result =
          Inpaint.run(method, source, problem.mask(), PLAIN);
      assertArrayEquals(source.minAsLongArray(), result.minAsLongArray());
      assertArrayEquals(expected, pixels(problem, result));
      assertArrayEquals(problem.damaged(9), pixels(problem, source));
    }
  }

  private static float[] pixels(ImageWithTruth problem, RandomAccessibleInterval<FloatType> image) {
    float[] pixels = new float[problem.truth().length];
    LoopBuilder.setImages(problem.image(pixels), image).forEachPixel(FloatType::set);
    return pixels;
  }

  @ParameterizedTest
  @EnumSource
  void neverUsesOrChangesUnmaskedNanAndInfinity(Method method) {
    ImageWithTruth problem =
        ImageWithTruth.of((x, y, z) -> 5, (x, y, z) -> x > 9 && x < 14 && y > 3, 24, 20);
    float[] expected = problem.truth().clone();
    float[] pixels = problem.damaged(0);
    for (float[] array : List.of(expected, pixels)) {
      array[10 * 24 + 9] = Float.NaN;
      array[11 * 24 + 14] = Float.POSITIVE_INFINITY;
      array[0] = Float.NEGATIVE_INFINITY;
    }
    assertArrayEquals(expected, problem.fill(method, PLAIN, pixels).pixels());
  }

  @ParameterizedTest
  @EnumSource
  void fillsFromOneKnownPixelButNotFromNone(Method method) {
    ImageWithTruth one = ImageWithTruth.of((x, y, z) -> 3, (x, y, z) -> x != 20 || y != 2, 30, 17);
    assertArrayEquals(one.truth(), one.fill(method).pixels());
    ImageWithTruth none = ImageWithTruth.of((x, y, z) -> 3, (x, y, z) -> true, 30, 17);
    assertTrue(
        assertThrows(BadInputException.class, () -> none.fill(method))
            .getMessage()
            .contains("invert"));
  }
}
