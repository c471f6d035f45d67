package lacuna.imagej.brush;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
import lacuna.ops.Report;
import lacuna.testing.ImageWithTruth;
import org.junit.jupiter.api.Test;

class StrokeModelsTest {
  private final StrokeModels models = new StrokeModels();

  private static ImageWithTruth fibres(long seed, double contrast) {
    Random random = new Random(seed);
    return ImageWithTruth.of(
        (x, y, z) ->
            100
                + contrast * Math.max(0, Math.sin(0.3 * y + 0.1 * x + seed) - 0.5)
                + random.nextGaussian(),
        (x, y, z) -> Math.hypot(x - 48, y - 48) < 5,
        96,
        96);
  }

  private static float[] paint(StrokeModels models, ImageWithTruth problem, int size) {
    float[] pixels = problem.damaged(0);
    Report report =
        models.fill(
            Method.AUTO, size, problem.image(pixels), problem.mask(), InpaintOptions.defaults());
    assertEquals(0, report.notes().size(), report.notes().toString());
    return pixels;
  }

  @Test
  void aLaterStrokeOnLikeGroundTakesTheFirstOnesModel() {
    paint(models, fibres(1, 60), 10);
    ImageWithTruth later = fibres(2, 60);
    ImageWithTruth.Result alone = later.fill(Method.AUTO);
    float[] painted = paint(models, later, 10);
    assertFalse(Arrays.equals(alone.pixels(), painted));
    assertTrue(
        later.error(new ImageWithTruth.Result(painted, alone.report())) < 1.3 * later.error(alone));
    assertArrayEquals(alone.pixels(), paint(models, later, 11));
  }

  @Test
  void whatABlankBackgroundTaughtIsNotUsedOnFibres() {
    paint(models, fibres(1, 0), 10);
    assertArrayEquals(fibres(2, 60).fill(Method.AUTO).pixels(), paint(models, fibres(2, 60), 10));
  }

  @Test
  void anUndoneStrokeLeavesNoModel() {
    paint(models.copy(), fibres(1, 60), 10);
    assertArrayEquals(fibres(2, 60).fill(Method.AUTO).pixels(), paint(models, fibres(2, 60), 10));
  }
}
