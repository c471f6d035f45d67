package lacuna.detect;

import static lacuna.detect.GeneratedScene.SIDE;
import static lacuna.detect.GeneratedScene.poisson;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import lacuna.ops.DefectReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Signal that is as sharp as a defect, which the defaults must leave. */
class SharpSignalTest {
  private final Random random = new Random(3);

  @ParameterizedTest
  @CsvSource({
    "0.001, 1, 0",
    "0.01, 37.5, 0",
    "0.2, 1, 0",
    "0.2, 37.5, 0",
    "0.01, 60, 2",
    "3, 1, 0"
  })
  void singleCounts(double rate, double gain, double readNoise) {
    GeneratedScene scene =
        new GeneratedScene(
            1, readNoise, (x, y, t) -> gain * poisson(rate * (1 + Math.sin(x / 20)), random));
    assertEquals("", scene.search("auto").summary());
  }

  /** Returns Gaussian spots, each integrated over the pixels. */
  private double[][] spots(double across, double down, double least, double most) {
    double[][] light = new double[SIDE][SIDE];
    for (int k = 0; k < 49; k++) {
      double u = 12 + k % 7 * 22 + 4 * random.nextDouble();
      double v = 12 + Math.floorDiv(k, 7) * 22 + 4 * random.nextDouble();
      double flux =
          least * Math.pow(most / least, random.nextDouble()) / (2 * Math.PI * across * down);
      for (double y = Math.floor(v) - 5.375; y < v + 5; y += 0.25) {
        for (double x = Math.floor(u) - 5.375; x < u + 5; x += 0.25) {
          light[(int) Math.round(y)][(int) Math.round(x)] +=
              flux
                  / 16
                  * Math.exp(-(Math.pow((x - u) / across, 2) + Math.pow((y - v) / down, 2)) / 2);
        }
      }
    }
    return light;
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "undersampled stars, 0.5, 0.5, 200, 50000, 50, 2, 4",
    "foci, 0.9, 0.9, 100, 5000, 50, 2, 4",
    "Bragg spots, 0.8, 0.4, 30, 10000, 3, 1, 0",
    "dim puncta, 0.6, 0.6, 20, 80, 0.3, 5, 2"
  })
  void pointSources(
      String name,
      double across,
      double down,
      double least,
      double most,
      double ground,
      double gain,
      double readNoise) {
    double[][] light = spots(across, down, least, most);
    GeneratedScene scene =
        new GeneratedScene(
            1, readNoise, (x, y, t) -> gain * poisson(ground + light[(int) y][(int) x], random));
    assertEquals("", scene.search("auto").summary());
    scene.plant(0, 3, 80, 1, 1, value -> 1e6);
    assertEquals(1, scene.recall(scene.search("auto")), "A hot pixel among them is still found");
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0.7", "1, 1.2"})
  void grainyRings(double width, double graininess) {
    GeneratedScene scene =
        new GeneratedScene(
            1,
            0,
            (x, y, t) -> {
              double offset = Math.IEEEremainder(Math.hypot(x + 60, y - 50), 45) / width;
              return 3.3
                  * poisson(
                      100
                          + 2000
                              * Math.exp(graininess * random.nextGaussian() - offset * offset / 2),
                      random);
            });
    DefectReport found = scene.search("auto");
    assertEquals("", found.summary());
  }

  @Test
  void rareCountsOfOneHeight() {
    GeneratedScene scene =
        new GeneratedScene(
            1,
            3,
            (x, y, t) -> 100 + (random.nextInt(300) == 0 ? 200 + 10 * random.nextGaussian() : 0));
    assertEquals("", scene.search("auto").summary());
  }

  @Test
  void theTextInADataBar() {
    GeneratedScene scene = GeneratedScene.cells(10);
    scene.plant(0, 0, SIDE - 30, SIDE, 30, any -> 0);
    for (int x = 5; x < 150; x += 6) {
      scene.plant(0, x, SIDE - 20, 1 + random.nextInt(4), 1 + 8 * random.nextInt(2), any -> 4095);
    }
    assertEquals(0, scene.search("auto,spots,tracks").defects().count());
  }

  @ParameterizedTest
  @CsvSource({"0, 7, 40", "0.3, 0, 50", "0.02, 1.5, 33", "9, 9, 64"})
  void computedRampsThatRepeat(double across, double down, int period) {
    GeneratedScene ramps =
        new GeneratedScene(
            1, 0, (x, y, t) -> Math.floor(across * (x % period) + down * (y % period)));
    assertEquals("", ramps.search("auto").summary());
  }

  @Test
  void rowsThatRipple() {
    double[][] ripples = new double[5][SIDE];
    for (double[] ripple : ripples) {
      for (int y = 1; y < SIDE; y++) {
        ripple[y] = 0.7 * ripple[y - 1] + random.nextGaussian() * (y > 80 ? 80 : 20);
      }
    }
    GeneratedScene film =
        new GeneratedScene(5, 3, (x, y, t) -> GeneratedScene.cells(x, y) + ripples[t][(int) y]);
    assertEquals("", film.search("auto").summary());
  }

  @ParameterizedTest
  @ValueSource(strings = {"0001000000", "1001001001", "1010101010", "1111111000", "0111111110"})
  void planesThatWereNeverTaken(String taken) {
    GeneratedScene stack =
        new GeneratedScene(
            10, 0, (x, y, t) -> taken.charAt(t) == '1' ? GeneratedScene.cells(x, y) : 0);
    assertEquals(0, stack.search("corrupt").defects().count());
  }

  @Test
  void theUsualColumnPatternOfASensor() {
    double[] offsets = random.doubles(SIDE).map(u -> 2 * random.nextGaussian()).toArray();
    assertEquals(
        0,
        new GeneratedScene(1, 2, (x, y, t) -> 100 + offsets[(int) x])
            .search("auto")
            .defects()
            .count());
  }

  @Test
  void clippedAndEnlargedPictures() {
    GeneratedScene clipped =
        new GeneratedScene(
            1,
            0,
            (x, y, t) ->
                Math.max(
                    900, Math.min(1200, GeneratedScene.cells(x, y) + 8 * random.nextGaussian())));
    assertEquals("", clipped.search("auto").summary());
    float[] small = GeneratedScene.cells(30).values;
    GeneratedScene enlarged =
        new GeneratedScene(1, 0, (x, y, t) -> small[(int) (y / 3) * SIDE + (int) (x / 3)]);
    assertEquals("", enlarged.search("auto").summary());
  }
}
