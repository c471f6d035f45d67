package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import lacuna.detect.DefectCriteria;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;

class DefectsTest {
  private static final DefectOptions DEFAULTS = DefectOptions.defaults();
  private static final int SIDE = 200;

  private final Mask.Builder planted = Mask.builder(SIDE, SIDE);

  /** Returns planes at a level of 1000 with noise of 10. */
  private static Img<UnsignedShortType> field(long... dimensions) {
    Img<UnsignedShortType> image = ArrayImgs.unsignedShorts(dimensions);
    Random random = new Random(1);
    image.forEach(pixel -> pixel.setReal(1000 + 10 * random.nextGaussian()));
    return image;
  }

  private void plant(
      RandomAccessibleInterval<? extends RealType<?>> plane,
      int left,
      int top,
      int width,
      int height,
      DoubleUnaryOperator change) {
    for (int y = top; y < top + height; y++) {
      planted.add(0, y, left, width);
      for (int x = left; x < left + width; x++) {
        RealType<?> pixel = plane.getAt(x, y);
        pixel.setReal(change.applyAsDouble(pixel.getRealDouble()));
      }
    }
  }

  private static void assertPixels(Mask expected, Mask found) {
    assertEquals(describe(expected), describe(found));
  }

  private static String describe(Mask mask) {
    StringBuilder runs = new StringBuilder();
    mask.forEachRun((plane, y, x, length) -> runs.append(x + "," + y + "+" + length + " "));
    return runs.toString();
  }

  @Test
  void findsHotAndDeadPixelsAndClustersExactly() {
    Img<UnsignedShortType> image = Sample.grey(SIDE, SIDE, 0).truth();
    assertEquals(0, Defects.find(image, DEFAULTS).count());
    plant(image, 0, 0, 1, 1, v -> 65535);
    plant(image, 199, 57, 1, 1, v -> 9000);
    plant(image, 100, 100, 1, 1, v -> 0);
    plant(image, 30, 40, 2, 2, v -> 20_000);
    plant(image, 60, 140, 3, 3, v -> v + 30_000);
    plant(image, 150, 20, 1, 1, v -> 65535);
    plant(image, 151, 20, 1, 1, v -> 7000);
    plant(image, 90, 170, 1, 1, v -> 30_000);
    plant(image, 92, 170, 1, 1, v -> 30_000);
    assertPixels(planted.build(), Defects.find(image, DEFAULTS));
  }

  @Test
  void findsWholeAndPartialLinesExactly() {
    Img<UnsignedShortType> image = field(SIDE, SIDE);
    plant(image, 0, 0, 1, SIDE, v -> 0);
    plant(image, 20, 0, 3, SIDE, v -> 0);
    plant(image, 24, 0, 1, SIDE, v -> 0);
    plant(image, 50, 70, 1, 30, v -> 1000);
    plant(image, 0, 150, SIDE, 2, v -> 4095);
    plant(image, 90, 30, 45, 2, v -> v + 200);
    plant(image, 170, 0, 1, SIDE, v -> v * 0.9);
    assertPixels(planted.build(), Defects.find(image, DEFAULTS));
  }

  @Test
  void findsMostOfALongFaintColumn() {
    Img<UnsignedShortType> image = field(SIDE, SIDE);
    plant(image, 77, 0, 1, SIDE, v -> v + 25);
    Mask found = Defects.find(image, DEFAULTS);
    assertTrue(found.count() > 0.95 * SIDE);
    assertPixels(planted.build(), found.union(planted.build()));
  }

  @Test
  void leavesDiffractionLimitedSpotsAndFibresAlone() {
    Img<UnsignedShortType> image = field(SIDE, SIDE);
    Random random = new Random(2);
    for (int k = 0; k < 90; k++) {
      double cx = 10 + k % 10 * 20 + random.nextDouble();
      double cy = 10 + k / 10 * 20 + random.nextDouble();
      double width = 2 * Math.pow(0.9 + k % 3 * 0.3, 2);
      double peak = 100 * Math.pow(2, k / 10);
      for (int i = 0; i < 225; i++) {
        int x = (int) cx + i % 15 - 7;
        int y = (int) cy + i / 15 - 7;
        double light = peak * Math.exp(-((x - cx) * (x - cx) + (y - cy) * (y - cy)) / width);
        plant(image, x, y, 1, 1, v -> v + light);
      }
    }
    for (int y = 186; y < 196; y++) {
      double light = 3000 * Math.exp(-Math.pow(y - 190.5, 2) / 2);
      plant(image, 0, y, SIDE, 1, v -> v + light);
    }
    assertEquals(0, Defects.find(image, DEFAULTS).count());
  }

  @Test
  void worksOnFlatAndOnCoarselyQuantisedFloats() {
    Img<FloatType> flat = ArrayImgs.floats(SIDE, SIDE);
    assertEquals(0, Defects.find(flat, DEFAULTS).count());
    flat.forEach(pixel -> pixel.set(0.1f));
    plant(flat, 5, 9, 1, 1, v -> 0.3);
    assertPixels(planted.build(), Defects.find(flat, DEFAULTS));
    Random random = new Random(3);
    flat.forEach(pixel -> pixel.set(random.nextInt(25) == 0 ? 2 / 255f : 1 / 255f));
    assertEquals(0, Defects.find(flat, DEFAULTS).count());
  }

  @Test
  void flagsSaturationAndNoDataOnlyOnRequest() {
    Img<UnsignedShortType> image = field(SIDE, SIDE);
    plant(image, 30, 30, 20, 10, v -> 4095);
    Mask saturated = planted.build();
    plant(image, 100, 100, 10, 10, v -> 7);
    assertEquals(0, Defects.find(image, DEFAULTS).count());
    assertEquals(4095, Defects.fullScale(image));
    assertEquals(saturated, Defects.find(image, DEFAULTS.withSaturated(true)));
    assertPixels(planted.build(), Defects.find(image, DEFAULTS.withSaturated(true).withNoData(7)));
    Img<FloatType> floats = ArrayImgs.floats(new float[] {0.1f, Float.NaN, 2, 0.1f}, 4, 1);
    assertEquals(2, Defects.find(floats, DEFAULTS.withNoData(0.1)).count());
    assertEquals(1, Defects.find(floats, DEFAULTS.withNoData(Double.NaN)).count());
  }

  @Test
  void aStackShowsFixedDefectsThatNoPlaneDoesAndHidesCosmicRays() {
    Img<UnsignedShortType> stack = field(SIDE, SIDE, 25);
    plant(Views.hyperSlice(stack, 2, 3), 9, 9, 1, 1, v -> 30_000);
    assertEquals(1, Defects.find(Views.hyperSlice(stack, 2, 3), DEFAULTS).count());
    for (int z = 0; z < 25; z++) {
      plant(Views.hyperSlice(stack, 2, z), 120, 80, 1, 1, v -> v + 55);
    }
    assertEquals(0, Defects.find(Views.hyperSlice(stack, 2, 4), DEFAULTS).count());
    Mask fixed = Mask.builder(SIDE, SIDE).add(0, 80, 120, 1).build();
    assertEquals(fixed.expand(SIDE, SIDE, 25), Defects.find(stack, DEFAULTS.withFixed(true)));
    Img<UnsignedShortType> image = field(SIDE, SIDE, 2);
    assertEquals(fixed.expand(SIDE, SIDE, 2), Defects.find(image, DEFAULTS.withDark(stack)));
    assertThrows(
        BadInputException.class, () -> Defects.find(field(9, 9), DEFAULTS.withDark(stack)));
  }

  @Test
  void findsDroppedFrames() {
    Img<UnsignedShortType> movie = field(40, 40, 9);
    Img<UnsignedShortType> cells = Sample.grey(40, 40, 0).truth();
    Mask.Builder dropped = Mask.builder(40, 40, 9);
    for (int t = 0; t < 9; t++) {
      for (int i = 0; i < 1600; i++) {
        UnsignedShortType pixel = movie.getAt(i % 40, i / 40, t);
        if (t == 3 || t == 4 || t == 8) {
          pixel.set(t == 8 ? 0 : pixel.get());
          dropped.add(t, i / 40, i % 40, 1);
        } else {
          pixel.add(cells.getAt(i % 40, i / 40));
        }
      }
    }
    assertEquals(dropped.build(), Defects.find(movie, DEFAULTS.withLayout("XYT")));
    assertEquals(0, Defects.find(movie, DEFAULTS.withLayout("XYC")).count());
    assertEquals(0, Defects.find(movie, DEFAULTS.withDroppedFrames(false)).count());
  }

  @Test
  void colourChannelsShareTheirDefectsAndTheOpKeepsTheOrigin() {
    Img<UnsignedShortType> image = field(30, 30, 3);
    image.getAt(4, 5, 1).set(5000);
    DefectOptions options = DEFAULTS.withLayout("XYC");
    assertEquals(1, Defects.find(image, options).count());
    assertEquals(3, Defects.find(image, options.withChannels(Channels.VECTORIAL)).count());
    RandomAccessibleInterval<UnsignedByteType> mask =
        Defects.detectDefects(Views.translate(image, -9, 20, 0));
    assertEquals(255, mask.getAt(-5, 25, 1).get());
  }

  @Test
  void bandsAndThreadsLeaveNoTrace() {
    Img<UnsignedShortType> image = field(40, 1100);
    Mask.Builder expected = Mask.builder(40, 1100);
    for (int y = 500; y < 560; y++) {
      image.getAt(10, y).add(new UnsignedShortType(300));
      expected.add(0, y, 10, 1);
    }
    for (int y = 1023; y < 1025; y++) {
      image.getAt(30, y).set(9000);
      expected.add(0, y, 30, 1);
    }
    assertEquals(expected.build(), Defects.find(image, DEFAULTS.withThreads(1)));
    assertEquals(expected.build(), Defects.find(image, DEFAULTS.withThreads(3)));
  }

  @Test
  void tinyImagesAreSearchedWithoutHarm() {
    for (long[] size : new long[][] {{1, 60}, {60, 1}, {1, 1}, {2, 3, 13}, {60, 2, 5}, {5, 40}}) {
      assertEquals(0, Defects.find(field(size), DEFAULTS).count());
    }
  }

  @Test
  void eachFindingHasAScoreAndAHigherSensitivityTakesMore() {
    Img<UnsignedShortType> image = field(SIDE, SIDE);
    for (int k = 0; k < 12; k++) {
      int height = 50 + 4 * k * k;
      plant(image, 10 + 15 * k, 20 + 13 * k, 1, 1, v -> v + height);
    }
    List<DefectFinding> findings = Defects.search(image, DEFAULTS).findings();
    Mask before = Mask.builder(SIDE, SIDE).build();
    for (int sensitivity = 0; sensitivity <= 100; sensitivity += 25) {
      Mask taken = Defects.find(image, DEFAULTS.withSensitivity(sensitivity));
      double least = DefectCriteria.leastScore(sensitivity);
      assertEquals(0, before.minus(taken).count());
      assertEquals(
          taken,
          findings.stream()
              .filter(found -> found.score() >= least)
              .map(DefectFinding::pixels)
              .reduce(before, Mask::union));
      before = taken;
    }
    assertEquals(
        Set.of("filled", "left"),
        findings.stream().map(DefectFinding::action).collect(Collectors.toSet()));
    assertEquals(75, DEFAULTS.withThreshold(5).criteria().sensitivity, 1e-9);
  }

  @Test
  void aBlockReportsOnlyWhatLiesInIt() {
    Img<UnsignedShortType> image = field(SIDE, SIDE);
    plant(image, 60, 60, 1, 1, v -> 9000);
    image.getAt(20, 60).set(9000);
    assertPixels(planted.build(), Defects.find(image, DEFAULTS.withBlock(50, 50, 100, 100)));
  }
}
