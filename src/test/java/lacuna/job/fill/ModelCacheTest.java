package lacuna.job.fill;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.job.Job;
import lacuna.job.JobResult;
import lacuna.job.mask.LazyMask;
import lacuna.job.task.JobContext;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
import lacuna.ops.Monitor;
import lacuna.testing.ImageWithTruth;
import org.junit.jupiter.api.Test;

class ModelCacheTest {
  private final ModelCache models = new ModelCache();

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

  private static float[] paint(ModelCache models, ImageWithTruth problem) {
    LazyImage image =
        LazyImage.ofPlanes(
            SampleType.FLOAT32,
            new long[] {96, 96, 1, 1, 1},
            new ImageMetadata(),
            new Object[] {problem.damaged(0)});
    JobResult result =
        new Job(image)
            .marking(LazyMask.of(problem.mask()))
            .filling(new FillSettings(Method.AUTO, InpaintOptions.defaults()).withModels(models))
            .run(JobContext.inMemory(1, Monitor.NONE, message -> {}));
    assertEquals(List.of(), result.report().orElseThrow().notes());
    return (float[]) result.image().plane(0);
  }

  @Test
  void aLaterStrokeOnLikeGroundTakesTheFirstOnesModel() {
    paint(models, fibres(1, 60));
    ImageWithTruth later = fibres(2, 60);
    ImageWithTruth.Result alone = later.fill(Method.AUTO);
    float[] painted = paint(models, later);
    assertFalse(Arrays.equals(alone.pixels(), painted));
    assertTrue(
        later.error(new ImageWithTruth.Result(painted, alone.report())) < 1.3 * later.error(alone));
  }

  @Test
  void whatABlankBackgroundTaughtIsNotUsedOnFibres() {
    paint(models, fibres(1, 0));
    assertArrayEquals(fibres(2, 60).fill(Method.AUTO).pixels(), paint(models, fibres(2, 60)));
  }

  @Test
  void anUndoneStrokeLeavesNoModel() {
    paint(models.copy(), fibres(1, 60));
    assertArrayEquals(fibres(2, 60).fill(Method.AUTO).pixels(), paint(models, fibres(2, 60)));
  }
}
