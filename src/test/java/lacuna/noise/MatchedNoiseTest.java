package lacuna.noise;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.ops.Damage;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.region.AxisLayout;
import lacuna.region.BroadcastMask;
import lacuna.region.MaskedImage;
import lacuna.region.RowAccess;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchedNoiseTest {
  private static final int SIDE = 256;
  private static final int AREA = SIDE * SIDE;
  private static final Mask SQUARES = mask(Damage.Kind.SQUARES, 32, 0.15);

  private static Mask mask(Damage.Kind kind, int size, double share) {
    return Damage.of(kind).withSize(size).withShare(share).mask(SIDE, SIDE);
  }

  /** Returns 1000 plus noise of deviation 20, made by passes of [1 2 1] along x and y. */
  private static float[] field(int passesX, int passesY, int planes) {
    Random random = new Random(5);
    double[] noise = new double[AREA * planes];
    Arrays.setAll(noise, i -> random.nextGaussian());
    for (int pass = 0; pass < passesX + passesY; pass++) {
      int step = pass < passesX ? 1 : SIDE;
      double[] old = noise.clone();
      int n = old.length;
      Arrays.setAll(noise, i -> old[(i + n - step) % n] + 2 * old[i] + old[(i + step) % n]);
    }
    double scale = 20 / Math.sqrt(Arrays.stream(noise).map(v -> v * v).average().orElseThrow());
    float[] pixels = new float[noise.length];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = (float) (1000 + scale * noise[i]);
    }
    return pixels;
  }

  private static float[] fill(Method method, float[] truth, Mask mask) {
    float[] pixels = truth.clone();
    Inpaint.inPlace(method, image(pixels), mask, InpaintOptions.defaults());
    return pixels;
  }

  private static Img<FloatType> image(float[] pixels) {
    return ArrayImgs.floats(pixels, SIDE, SIDE, pixels.length / AREA);
  }

  /** Adds noise to a copy. Two planes are channels, and more are slices. */
  private static float[] noisy(float[] filled, Mask mask, long seed, int threads) {
    float[] pixels = filled.clone();
    int planes = pixels.length / AREA;
    AxisLayout layout =
        new AxisLayout(new long[] {SIDE, SIDE, planes}, planes == 2 ? "XYC" : "XYZ");
    RunLengthMask holes = RunLengthMask.of(flags(mask, planes), SIDE, SIDE, planes);
    MaskedImage image =
        new MaskedImage(
            RowAccess.of(image(pixels)),
            layout,
            new BroadcastMask(holes, new long[] {SIDE, SIDE, planes}, layout));
    try (WorkerPool pool = new WorkerPool(threads, () -> false)) {
      MatchedNoise.add(image.volumes(planes > 2 ? "Z" : "", true).get(0), seed, planes > 2, pool);
    }
    return pixels;
  }

  private static float[] restore(Method method, float[] truth, Mask mask) {
    return noisy(fill(method, truth, mask), mask, 1, 1);
  }

  private static boolean[] flags(Mask mask, int planes) {
    boolean[] flags = new boolean[AREA * planes];
    mask.expand(SIDE, SIDE, planes)
        .forEachRun(
            (p, y, x, n) ->
                Arrays.fill(flags, p * AREA + y * SIDE + x, p * AREA + y * SIDE + x + n, true));
    return flags;
  }

  private static IntPredicate inside(Mask mask) {
    boolean[] flags = flags(mask, 1);
    return i -> flags[i];
  }

  private static double deviation(float[] pixels, IntPredicate where) {
    double[] values =
        IntStream.range(0, pixels.length).filter(where).mapToDouble(i -> pixels[i]).toArray();
    double mean = Arrays.stream(values).average().orElseThrow();
    return Math.sqrt(
        Arrays.stream(values).map(v -> (v - mean) * (v - mean)).average().orElseThrow());
  }

  /** Returns the RMS difference of neighbours, over the pairs whose first pixel passes a test. */
  private static double roughness(float[] pixels, int step, IntPredicate where) {
    IntStream firsts = IntStream.range(0, pixels.length - step).filter(where);
    return Math.sqrt(
        firsts.mapToDouble(i -> Math.pow(pixels[i + step] - pixels[i], 2)).average().orElseThrow());
  }

  @ParameterizedTest(name = "{0} on {1} of {2}, grain {4} by {5}")
  @CsvSource({
    "AUTO, SQUARES, 32, 0.15, 0, 0",
    "AUTO, DUST, 16, 0.15, 2, 2",
    "AUTO, SCRATCHES, 3, 0.1, 1, 1",
    "TV, SQUARES, 32, 0.15, 0, 0",
    "TV, SCRATCHES, 3, 0.1, 2, 2",
    "HARMONIC, LOSS, 1, 0.03, 0, 0",
    "HARMONIC, LOSS, 1, 0.7, 0, 0",
    "HARMONIC, SQUARES, 32, 0.15, 5, 5",
    "HARMONIC, SQUARES, 150, 0.3, 1, 1",
    "HARMONIC, DUST, 10, 0.15, 4, 0",
    "BIHARMONIC, SQUARES, 48, 0.15, 0, 0",
    "BIHARMONIC, SCRATCHES, 3, 0.1, 0, 0",
    "BIHARMONIC, DUST, 16, 0.15, 2, 2",
    "BIHARMONIC, SQUARES, 32, 0.2, 8, 8"
  })
  void matchesAFlatFieldInStrengthAndGrain(
      Method method, Damage.Kind kind, int size, double share, int passesX, int passesY) {
    Mask mask = mask(kind, size, share);
    IntPredicate hole = inside(mask);
    float[] truth = field(passesX, passesY, 1);
    float[] result = restore(method, truth, mask);
    double ratio = deviation(result, hole) / deviation(truth, hole.negate());
    System.out.printf(
        Locale.ROOT,
        "%s, %s of %d, grain %d by %d: %.3f%n",
        method,
        kind,
        size,
        passesX,
        passesY,
        ratio);
    assertEquals(1, ratio, 0.1);
    for (int step : new int[] {1, SIDE}) {
      double around = roughness(truth, step, i -> true);
      assertEquals(1, roughness(result, step, hole) / around, 0.15);
      IntPredicate edge = i -> hole.test(i) != hole.test(i + step);
      assertEquals(1, roughness(result, step, edge) / around, 0.2, "across the edge");
    }
    assertTrue(IntStream.range(0, AREA).allMatch(i -> hole.test(i) || result[i] == truth[i]));
  }

  @Test
  void strengthFollowsIntensity() {
    float[] truth = field(0, 0, 1);
    for (int i = 0; i < AREA; i++) {
      double level = i % SIDE < SIDE / 2 ? 100 : 3600;
      truth[i] = (float) (level + Math.sqrt(level) * (truth[i] - 1000) / 20);
    }
    float[] result = restore(Method.TV, truth, SQUARES);
    IntPredicate hole = inside(SQUARES);
    assertEquals(10, deviation(result, hole.and(i -> i % SIDE < SIDE / 2 - 34)), 1);
    assertEquals(60, deviation(result, hole.and(i -> i % SIDE > SIDE / 2 + 34)), 6);
  }

  @Test
  void aMissingSliceGetsTheNoiseOfItsNeighbours() {
    Mask.Builder slice = Mask.builder(SIDE, SIDE, 3);
    IntStream.range(0, SIDE).forEach(y -> slice.add(1, y, 0, SIDE));
    float[] result = restore(Method.HARMONIC, field(1, 1, 3), slice.build());
    assertEquals(20, deviation(result, i -> i / AREA == 1), 2);
  }

  @Test
  void aGreyPictureInColourStaysGrey() {
    float[] grey = field(1, 1, 1);
    float[] colour = new float[2 * AREA];
    System.arraycopy(grey, 0, colour, 0, AREA);
    System.arraycopy(grey, 0, colour, AREA, AREA);
    float[] result = restore(Method.HARMONIC, colour, SQUARES);
    assertArrayEquals(
        Arrays.copyOf(result, AREA), Arrays.copyOfRange(result, AREA, 2 * AREA), 0.01f);
  }

  @Test
  void anImageWithoutNoiseGetsNone() {
    float[] ramp = new float[AREA];
    for (int i = 0; i < AREA; i++) {
      ramp[i] = i % SIDE + (i / SIDE > 100 ? 500 : 0);
    }
    assertArrayEquals(
        fill(Method.HARMONIC, ramp, SQUARES), restore(Method.HARMONIC, ramp, SQUARES));
  }

  @Test
  void followsTheSeedAndNotTheThreads() {
    float[] filled = fill(Method.HARMONIC, field(1, 1, 1), SQUARES);
    float[] first = noisy(filled, SQUARES, 1, 1);
    assertArrayEquals(first, noisy(filled, SQUARES, 1, 3));
    assertFalse(Arrays.equals(first, noisy(filled, SQUARES, 2, 1)));
  }
}
