package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CancellationException;
import lacuna.stripes.StripedScenes;
import lacuna.stripes.StripedScenes.Scene;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;

class StripesTest {
  private static final int SIDE = 120;
  private static final Scene TRUTH = StripedScenes.noisy(StripedScenes.cells(9), 5);
  private static final Scene ROWS = StripedScenes.stripes(10, 90);

  /** Returns two channels, of which the second has stripes of some strength. */
  private static float[] channels(double strength) {
    float[] pixels = new float[2 * SIDE * SIDE];
    for (int i = 0; i < pixels.length; i++) {
      int channel = i / SIDE / SIDE;
      int y = i / SIDE % SIDE;
      pixels[i] = (float) (TRUTH.at(i % SIDE, y, channel) + channel * strength * ROWS.at(0, y, 0));
    }
    return pixels;
  }

  private static StripeReport remove(float[] pixels, StripeOptions options) {
    return Stripes.inPlace(ArrayImgs.floats(pixels, SIDE, SIDE, 2), options.withLayout("XYC"));
  }

  @Test
  void correctsOnlyTheStripedChannelAndReportsIt() {
    float[] pixels = channels(40);
    StripeReport report = remove(pixels, StripeOptions.defaults());
    assertEquals(90, report.angle().getAsDouble());
    assertEquals(1, report.changedPlanes());
    assertArrayEquals(new double[] {0, 40}, report.rmsChangeByChannel(), 8);
    assertArrayEquals(channels(0), pixels, 45);
  }

  @Test
  void returnsASoundImageBitForBit() {
    float[] pixels = channels(0);
    assertFalse(remove(pixels, StripeOptions.defaults()).isStriped());
    assertArrayEquals(channels(0), pixels);
  }

  @Test
  void strengthScalesWhatIsRemovedAndTheOpKeepsItsInput() {
    float[] before = channels(40);
    float[] full = channels(40);
    remove(full, StripeOptions.defaults());
    RandomAccessibleInterval<FloatType> half =
        Stripes.removeStripes(
            ArrayImgs.floats(before, SIDE, SIDE, 2),
            StripeOptions.defaults().withLayout("XYC").withStrength(0.5));
    int at = (SIDE + 17) * SIDE + 30;
    assertEquals((before[at] + full[at]) / 2, half.getAt(30, 17, 1).get(), 1e-3);
    assertArrayEquals(channels(40), before);
  }

  @Test
  void looksOnlyInAGivenDirection() {
    assertFalse(remove(channels(40), StripeOptions.defaults().withAngle(30)).isStriped());
    assertEquals(
        90, remove(channels(40), StripeOptions.defaults().withAngle(-90)).angle().getAsDouble());
  }

  @Test
  void ignoredPixelsAreNeitherUsedNorChanged() {
    Mask.Builder label = Mask.builder(SIDE, SIDE);
    float[] pixels = channels(40);
    float[] before = channels(40);
    float[] other = channels(40);
    for (int y = 20; y < 50; y++) {
      label.add(0, y, 10, 12);
      other[(SIDE + y) * SIDE + 15] = 5000;
    }
    StripeOptions options = StripeOptions.defaults().withIgnored(label.build());
    assertTrue(remove(pixels, options).isStriped());
    remove(other, options);
    for (int i = 0; i < pixels.length; i++) {
      assertTrue(other[i] == 5000 ? pixels[i] == before[i] : other[i] == pixels[i]);
    }
  }

  @Test
  void refusesBadOptionsAndCanBeCancelled() {
    assertThrows(BadInputException.class, () -> StripeOptions.defaults().withStrength(-1));
    assertThrows(BadInputException.class, () -> StripeOptions.defaults().withAngle(Double.NaN));
    StripeOptions wrongSize = StripeOptions.defaults().withIgnored(Mask.builder(5, 5).build());
    assertThrows(BadInputException.class, () -> remove(channels(40), wrongSize));
    Monitor cancelled =
        new Monitor() {
          @Override
          public boolean isCancelled() {
            return true;
          }
        };
    assertThrows(
        CancellationException.class,
        () -> remove(channels(40), StripeOptions.defaults().withMonitor(cancelled)));
  }
}
