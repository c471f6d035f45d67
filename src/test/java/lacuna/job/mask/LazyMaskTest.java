package lacuna.job.mask;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import org.junit.jupiter.api.Test;

class LazyMaskTest {
  /** Three channels. The value 0.1 is in all of them at (31, 9), and in the second at (50, 35). */
  private static LazyImage image(boolean rgb) {
    float[][] planes = new float[3][70 * 40];
    for (float[] plane : planes) {
      plane[9 * 70 + 31] = 0.1f;
    }
    planes[1][35 * 70 + 50] = 0.1f;
    ImageMetadata metadata = new ImageMetadata();
    metadata.rgb = rgb;
    return LazyImage.ofPlanes(SampleType.FLOAT32, new long[] {70, 40, 3, 1, 1}, metadata, planes);
  }

  @Test
  void everyPartEqualsThatOfTheWholeMask() {
    LazyImage image = image(false);
    Mask dot = Mask.builder(70, 40).add(0, 20, 5, 1).build();
    LazyMask mask =
        LazyMask.of(dot.invert()).invert().union(ImageMasks.withValue(image, 0.1)).grow(2);
    Mask.Builder wanted = Mask.builder(70, 40, 3, 1, 1).add(1, 35, 50, 1);
    for (int c = 0; c < 3; c++) {
      wanted.add(c, 9, 31, 1).add(c, 20, 5, 1);
    }
    Mask grown = wanted.build().grow(2);
    Random random = new Random(1);
    for (int i = 0; i < 200; i++) {
      long[] first = {random.nextInt(60), random.nextInt(30), random.nextInt(3), 0, 0};
      Interval part =
          Xyczt.interval(
              a -> first[a],
              a -> first[a] + 1 + random.nextInt((int) (image.dimension(a) - first[a])));
      assertEquals(grown.crop(part), mask.in(part));
      assertEquals(grown.crop(part), mask.flipRows().flipRows().in(part));
    }
  }

  @Test
  void aColourPixelIsNoDataOnlyIfAllItsComponentsAre() {
    LazyImage image = image(true);
    assertEquals(
        Mask.builder(70, 40, 1, 1, 1).add(0, 9, 31, 1).build(),
        ImageMasks.withValue(image, 0.1).in(Xyczt.with(image, Xyczt.C, 1, 2)));
  }
}
