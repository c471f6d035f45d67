package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import net.imglib2.Interval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;

class MaskTest {
  private final Random random = new Random(1);

  private Mask randomMask(long... size) {
    var image = ArrayImgs.bytes(size);
    image.forEach(pixel -> pixel.setInteger(random.nextInt(2)));
    return Mask.of(image);
  }

  @Test
  void aCropIsTheSameAsAViewThatIsZeroOutside() {
    Mask mask = randomMask(17, 9, 2, 3);
    for (int trial = 0; trial < 200; trial++) {
      Interval part =
          Intervals.createMinSize(
              random.nextInt(30) - 8,
              random.nextInt(20) - 6,
              random.nextInt(4) - 1,
              random.nextInt(4) - 1,
              1 + random.nextInt(20),
              1 + random.nextInt(12),
              1 + random.nextInt(3),
              1 + random.nextInt(4));
      assertEquals(
          Mask.of(Views.offsetInterval(Views.extendZero(mask.asImage()), part)), mask.crop(part));
    }
  }

  @Test
  void anIntersectionAndADifferenceSplitAMask() {
    Mask mask = randomMask(17, 9, 3);
    Mask plane = randomMask(17, 9);
    assertEquals(mask.invert().union(plane.invert()).invert(), mask.intersect(plane));
    assertEquals(mask, mask.intersect(plane).union(mask.minus(plane)));
    assertEquals(0, mask.minus(plane).intersect(plane).count());
  }
}
