package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;

class ErrorsTest {
  /**
   * The expected values are from scikit-image 0.19: {@code structural_similarity(truth, result,
   * data_range=255, gaussian_weights=True, sigma=1.5, use_sample_covariance=False, full=True)}.
   */
  @Test
  void agreesWithScikitImage() {
    int width = 40;
    int height = 150;
    byte[] truth = new byte[width * height];
    byte[] result = new byte[truth.length];
    Mask.Builder mask = Mask.builder(width, height);
    for (int i = 0; i < truth.length; i++) {
      int x = i % width;
      int y = i / width;
      boolean disc = (x - 20) * (x - 20) + (y - 70) * (y - 70) < 300;
      int value = (x * x + 3 * y + x * y) % 97 + (disc ? 120 : 20);
      truth[i] = (byte) value;
      result[i] = (byte) (value + (y % 50 < 30 ? (7 * x + 13 * y) * (x + 1) % 23 - 11 : 0));
      mask.add(0, y, x, (x + 2 * y) % 7 == 0 ? 1 : 0);
    }
    Errors errors =
        Errors.measure(
            ArrayImgs.unsignedBytes(result, width, height),
            ArrayImgs.unsignedBytes(truth, width, height),
            mask.build());
    assertEquals(0.984578575548398, errors.overImage().mssim(), 1e-10);
    assertEquals(0.983836720021566, errors.overMask().mssim(), 1e-10);
    assertEquals(5.207270558235539, errors.overImage().rmse(), 1e-10);
    assertEquals(5.274716779712856, errors.overMask().rmse(), 1e-10);
    assertEquals(20 * Math.log10(255 / 5.274716779712856), errors.overMask().psnr(), 1e-9);
  }

  @Test
  void equalImagesArePerfectEvenIfOnePixelHigh() {
    Img<FloatType> line = ArrayImgs.floats(new float[] {3, 1, 4, 1, 5}, 5, 1);
    Errors errors = Errors.measure(line, line);
    assertEquals(4, errors.peak());
    assertEquals(Double.POSITIVE_INFINITY, errors.overImage().psnr());
    assertEquals(1, errors.overImage().mssim(), 1e-12);
    assertEquals(Double.NaN, errors.overMask().rmse());
  }

  @Test
  void leavesOutWhatIsNotFinite() {
    Errors errors =
        Errors.measure(
            ArrayImgs.floats(new float[] {Float.NaN, 2, 7, 12}, 2, 2),
            ArrayImgs.floats(new float[] {5, 0, Float.POSITIVE_INFINITY, 10}, 2, 2));
    assertEquals(2, errors.overImage().samples());
    assertEquals(2, errors.overImage().rmse());
    assertEquals(10, errors.peak());
  }

  @Test
  void refusesImagesOfDifferentSizes() {
    BadInputException refusal =
        assertThrows(
            BadInputException.class,
            () -> Errors.measure(ArrayImgs.floats(4, 11), ArrayImgs.floats(4, 11, 3)));
    assertTrue(refusal.getMessage().contains("4x11 but the truth is 4x11x3"));
  }
}
