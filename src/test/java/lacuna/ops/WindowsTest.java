package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import lacuna.testing.ImageWithTruth;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;

/**
 * Windows of an image keep their position, so that their fills and reports add up to the whole
 * image's.
 */
class WindowsTest {
  private static final InpaintOptions CHANNELS = InpaintOptions.defaults().withLayout("XYC");

  private static ImageWithTruth channels(long... size) {
    Random random = new Random(1);
    return ImageWithTruth.of(
        (x, y, c) -> (c == 0 ? 1000 : 1) * (50 + 0.1 * x + random.nextGaussian()),
        (x, y, c) -> Math.hypot(x % 24 - 12, y % 24 - 12) < 4,
        size);
  }

  @Test
  void noiseDependsOnlyOnTheSeedAndTheAbsolutePosition() {
    ImageWithTruth problem = channels(384, 48, 2);
    InpaintOptions options = CHANNELS.withNoise(true).withSeed(5);
    Img<FloatType> whole = problem.image(problem.fill(Method.HARMONIC, options).pixels());
    Interval window = Intervals.createMinMax(72, 0, 1, 311, 47, 1);
    ImageWithTruth cut =
        ImageWithTruth.of(
            (x, y, c) -> problem.truth()[(48 + y) * 384 + 72 + x], (x, y, c) -> false, 240, 48, 1);
    RandomAccessibleInterval<FloatType> part =
        Views.translate(cut.image(cut.truth()), window.minAsLongArray());
    Inpaint.inPlace(Method.HARMONIC, part, problem.mask().crop(window), options);
    for (int x = 128; x < 256; x++) {
      assertEquals(whole.getAt(x, 12, 1).get(), part.getAt(x, 12, 1).get(), 0.01);
    }
  }

  @Test
  void reportsOfChannelsAddUpToOneWithAnErrorForEach() throws Exception {
    ImageWithTruth problem = channels(48, 48, 2);
    Img<FloatType> image = problem.image(problem.damaged(0));
    Model model = Inpaint.learn(Method.AUTO, image, problem.mask(), CHANNELS);
    Report whole = problem.fill(Method.AUTO, CHANNELS.withModel(model)).report();
    assertEquals(1000, whole.estimatedRmseByChannel()[0], 400);
    assertEquals(1, whole.estimatedRmseByChannel()[1], 0.4);

    List<Report> parts = new ArrayList<>();
    for (int c = 1; c >= 0; c--) {
      Interval window = Intervals.createMinMax(0, 0, c, 47, 47, c);
      Report part =
          Inpaint.inPlace(
              Method.AUTO,
              Views.interval(image, window),
              problem.mask().crop(window),
              CHANNELS.withModel(model));
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      new ObjectOutputStream(bytes).writeObject(part);
      parts.add(
          (Report)
              new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject());
    }
    assertThrows(IllegalStateException.class, parts.get(0)::filled);
    Report sum = parts.get(0).plus(parts.get(1)).covering(problem.mask());
    assertArrayEquals(whole.estimatedRmseByChannel(), sum.estimatedRmseByChannel(), 1e-6);
    assertEquals(whole.unknownPixels(), sum.unknownPixels());
    assertEquals(whole.choice(), sum.choice());
    assertEquals(whole.parameters(), sum.parameters());
    assertEquals(problem.mask(), sum.filled());
  }
}
