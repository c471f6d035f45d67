package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import lacuna.ops.Damage.Kind;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DamageTest {
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
  void coversItsShareAndFollowsItsSeed(Kind kind) {
    Damage damage = Damage.of(kind).withShare(0.1).withSeed(3);
    Mask mask = damage.mask(300, 200);
    assertEquals(0.1, mask.count() / 60_000.0, 0.012);
    assertEquals(mask, damage.mask(300, 200));
    assertNotEquals(mask, damage.withSeed(4).mask(300, 200));
    assertNotEquals(mask.expand(300, 200, 2), damage.mask(300, 200, 2));
  }

  @ParameterizedTest
  @EnumSource
  void fitsAnyPlane(Kind kind) {
    for (int[] size : new int[][] {{1, 1}, {1, 40}, {40, 1}, {3, 2}, {30, 30}}) {
      for (int scale : new int[] {1, 5, 500}) {
        Mask mask = Damage.of(kind).withShare(0.99).withSize(scale).mask(size[0], size[1]);
        assertTrue(mask.count() <= (long) size[0] * size[1]);
      }
    }
  }

  @Test
  void lossMeetsItsShareExactly() {
    assertEquals(9000, Damage.of(Kind.LOSS).withShare(0.9).mask(100, 100).count());
  }

  @Test
  void noiseHasTheStrengthAskedFor() {
    Sample<UnsignedShortType> sample = Sample.grey(128, 128, 1);
    Img<UnsignedShortType> noisy = sample.truth();
    Damage damage = Damage.of(Kind.NONE).withNoise(0.01);
    damage.inflict(noisy, damage.mask(128, 128));
    assertEquals(40, Errors.measure(noisy, sample.truth()).overImage().psnr(), 0.2);
  }

  @Test
  void refusesWhatItCannotDraw() {
    Damage text = Damage.of(Kind.TEXT);
    assertThrows(BadInputException.class, () -> text.withText("5 µm"));
    assertThrows(BadInputException.class, () -> text.withText("  "));
    assertThrows(BadInputException.class, () -> text.withShare(70));
    assertThrows(BadInputException.class, () -> Sample.grey(0, 5, 0));
  }

  @Test
  void sampleDiffersFromItsTruthOnlyUnderTheMask() {
    for (Sample<?> sample : new Sample<?>[] {Sample.grey(160, 120, 2), Sample.rgb(160, 120, 2)}) {
      Mask mask = sample.mask();
      assertEquals(0.05, mask.count() / (160.0 * 120), 0.01);
      assertTrue(Errors.measure(sample.damaged(), sample.truth(), mask).overMask().psnr() < 10);
      assertEquals(
          0, Errors.measure(sample.damaged(), sample.truth(), mask.invert()).overMask().rmse());
    }
  }

  @Test
  void sampleFollowsItsSeed() {
    Img<UnsignedShortType> first = Sample.grey(40, 30, 5).truth();
    assertEquals(0, Errors.measure(Sample.grey(40, 30, 5).truth(), first).overImage().rmse());
    assertTrue(Errors.measure(Sample.grey(40, 30, 6).truth(), first).overImage().rmse() > 10);
  }
}
