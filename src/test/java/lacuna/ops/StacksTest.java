package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import lacuna.testing.ImageWithTruth;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Fills along z and t. */
class StacksTest {
  private static final ImageWithTruth.Field TEXTURE = (x, y, z) -> Math.sin(x * y / 5.0) + 0.02 * z;
  private static final ImageWithTruth SLICES =
      ImageWithTruth.of(TEXTURE, (x, y, z) -> z == 3 || z == 4, 14, 12, 9);

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"BSCB", "DOUBLE_CROSS"})
  void fillsWholeSlicesFromTheirNeighbours(Method method) {
    ImageWithTruth.Result result =
        SLICES.fill(method, InpaintOptions.defaults().withSpacing(1, 1, 0.1));
    assertEquals("xyz", result.report().parameters().get("axes"));
    assertTrue(SLICES.error(result) < 0.1, "error " + SLICES.error(result));
  }

  @ParameterizedTest
  @EnumSource(names = {"BSCB", "DOUBLE_CROSS"})
  void planarMethodsSayThatTheyCannot(Method method) {
    String message = assertThrows(BadInputException.class, () -> SLICES.fill(method)).getMessage();
    assertTrue(message.contains("slice 4") && message.contains("plane by plane"), message);
  }

  @ParameterizedTest
  @EnumSource(names = {"HARMONIC", "TV", "AUTO"})
  void neighbouringPlanesHelpWhereTheirDamageDiffers(Method method) {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> Math.sin(x / 2.0) * Math.sin(y / 1.5),
            (x, y, z) -> (x + 9 * z) % 28 < 4,
            28,
            24,
            6);
    double flat = problem.error(problem.fill(method, InpaintOptions.defaults().withAxes(Axes.XY)));
    assertTrue(problem.error(problem.fill(method)) < 0.7 * flat);
  }

  @Test
  void aMaskOfOnePlaneKeepsThePlanesApart() {
    ImageWithTruth problem = ImageWithTruth.of((x, y, z) -> z * z, (x, y, z) -> x == 4, 9, 9, 5);
    ImageWithTruth.Result result = problem.fill(Method.HARMONIC);
    assertEquals("xy", result.report().parameters().get("axes"));
    assertEquals(0, problem.error(result));
  }

  @ParameterizedTest
  @EnumSource(names = {"HARMONIC", "BIHARMONIC", "TV", "AUTO"})
  void worksAlongFourAxes(Method method) {
    ImageWithTruth flat =
        ImageWithTruth.of((x, y, z) -> x + y + z % 5 + z / 5, (x, y, z) -> z == 12, 10, 10, 25);
    Img<FloatType> image = ArrayImgs.floats(flat.damaged(0), 10, 10, 5, 5);
    Mask mask = Mask.of(ArrayImgs.unsignedBytes(flat.holes(), 10, 10, 5, 5));
    Report report = Inpaint.inPlace(method, image, mask, InpaintOptions.defaults());
    assertEquals("xyzt", report.parameters().get("axes"));
    assertEquals(5 + 4 + 2 + 2, image.getAt(5, 4, 2, 2).get(), 0.3);
  }
}
