package lacuna.detect.spots;

import java.util.Arrays;

/**
 * A simulated image with known defects: hot and dead pixels, clusters, and the hits of particles.
 * It may come with the planes before and after it. Each seed gives one scene.
 */
public final class SimulatedScene {
  /**
   * A defect's peak is at least this many times the local noise, and the scene's own lone peaks.
   */
  private static final double LEAST_SIGNIFICANCE = 6.5;

  private static final double LEAST_OVER_SIGNAL = 1.5;

  /** The plane with its defects, and the planes before and after, if any. */
  public final float[][] image;

  public final float[][][] adjacent;

  /** The plane without its defects. */
  public final float[][] clean;

  /** The root mean square of the fine detail around each pixel, which noise and texture raise. */
  public final float[][] noise;

  private final SimulatedRandom random;
  private final int side;

  /** Creates a scene. Without {@code damaged}, it is the same scene but has no defects. */
  public SimulatedScene(long seed, boolean damaged) {
    random = new SimulatedRandom(seed);
    side =
        (int)
            (random.chance(0.84)
                ? random.logUniform(random.chance(0.15) ? 20 : 50, 150)
                : random.uniform(150, 290));
    SimulatedSpecimen specimen = new SimulatedSpecimen(random, side);
    SimulatedCamera camera = new SimulatedCamera(random, specimen.frame(0), specimen.diffraction);
    SquareImage[] frames = new SquareImage[random.chance(0.25) ? 3 : 1];
    frames[0] = camera.firstFrame();
    int earlier = random.chance(0.25) ? 2 : -1;
    for (int k = 1; k < frames.length; k++) {
      frames[k] = camera.anotherFrame(specimen.frame(k == 1 ? 1 : earlier));
    }
    boolean pair = frames.length > 1 && random.chance(0.12);
    frames[frames.length - 1] = frames[pair ? 1 : frames.length - 1];
    clean = frames[0].rows;
    SquareImage detail = frames[0].plus(-1, ground(frames[0]));
    SquareImage sigma = rootMeanSquare(detail, camera.whole ? 0.7 : 1e-3);
    // Smooth texture hides a sharp defect less than noise of the same size does.
    SquareImage rough = sigma;
    SquareImage fine =
        rootMeanSquare(frames[0].plus(-1, frames[0].blurred(0.7, 0.7)), camera.whole ? 0.3 : 1e-3);
    sigma = SquareImage.of(side, (x, y) -> Math.min(rough.at(x, y), 2.6 * fine.at(x, y)));
    // What a stack shows to be still is not noise.
    if (frames.length > 1 && random.chance(0.5)) {
      SquareImage change = frames[0].plus(-0.5, frames[1]).plus(-0.5, frames[2]);
      SquareImage inTime = rootMeanSquare(change, camera.whole ? 0.7 : 1e-3);
      SquareImage inPlane = sigma;
      sigma = SquareImage.of(side, (x, y) -> Math.min(inTime.at(x, y), inPlane.at(x, y)));
    }
    noise = sigma.rows;
    if (damaged) {
      damage(frames, tallestLonePeaks(detail), camera, specimen.diffraction || camera.photons);
    }
    frames[frames.length - 1] = frames[pair ? 1 : frames.length - 1];
    image = frames[0].rows;
    adjacent = Arrays.stream(frames).skip(1).map(frame -> frame.rows).toArray(float[][][]::new);
  }

  private SquareImage ground(SquareImage frame) {
    SquareImage ground = new SquareImage(side);
    System.arraycopy(SeparableMedian.of(frame.rows), 0, ground.rows, 0, side);
    return ground;
  }

  private static SquareImage rootMeanSquare(SquareImage detail, double least) {
    SquareImage power = detail.map(value -> value * value).blurred(3.5, 3.5);
    double floor = Math.max(least * least, power.quantile(0.9) / 200);
    return power.map(value -> Math.sqrt(Math.max(floor, value)));
  }

  /** Returns the height of the third tallest peak that has next to no neighbours, or 0. */
  private double tallestLonePeaks(SquareImage detail) {
    float[] tallest = new float[3];
    for (int y = 1; y < side - 1; y++) {
      for (int x = 1; x < side - 1; x++) {
        float height = detail.rows[y][x];
        if (height > tallest[0] && SpotBlock.prominence(clean, x, y) > 0.85 * height) {
          tallest[0] = height;
          Arrays.sort(tallest);
        }
      }
    }
    return tallest[0];
  }

  /** Adds defects, of which there are fewer where the signal is as sharp as they are. */
  private void damage(SquareImage[] frames, double lone, SimulatedCamera camera, boolean sharp) {
    double[] mix = new double[SimulatedDefect.KINDS];
    Arrays.setAll(mix, kind -> SimulatedDefect.FREQUENCIES[kind] * random.gamma(0.4) + 1e-9);
    // Many cameras have only hot pixels, of which there may be very many.
    boolean salted = random.chance(0.22);
    mix[0] += salted ? 1e3 : 0;
    SimulatedDefect shapes = new SimulatedDefect(random);
    double density =
        random.logUniform(
            6e-5, sharp ? 1.5e-3 : salted ? 0.05 : random.chance(0.25) ? 0.025 : 4e-3);
    density = random.chance(0.15) ? random.uniform(0, 2) / (side * side) : density;
    double recurring = random.chance(0.5) ? 1 : random.uniform(-0.3, 1);
    // Heights are spread widely, or fall off as a power, or are all alike, or follow the noise, or
    // spread evenly up to a bound, or reach one level.
    boolean featureless =
        frames[0].quantile(0.98) - frames[0].quantile(0.02) < 5 * noise[side / 2][side / 2];
    int law = random.choice(3, 2.5, salted && !featureless ? 7 : 1, 3, 2, salted ? 2.5 : 0.5);
    double top = frames[0].quantile(1);
    double tallest = random.logUniform(15, random.chance(0.3) ? 30_000 : 1000);
    double typical = noise[random.below(side)][random.below(side)];
    double exponent = random.uniform(0.6, 2);
    double usual = random.logUniform(Math.max(LEAST_SIGNIFICANCE, tallest / 10), tallest);
    SquareImage[] added = new SquareImage[frames.length];
    Arrays.setAll(added, k -> new SquareImage(side));
    for (int k = 0; k < frames.length; k++) {
      for (double count = density * side * side; count > 0; count--) {
        int x = random.below(side);
        int y = random.below(side);
        double height =
            switch (law) {
              case 0 -> typical * random.logUniform(LEAST_SIGNIFICANCE, tallest);
              case 1 -> typical * 4 * Math.pow(random.uniform(1e-4, 1), -1 / exponent);
              case 2 -> typical * usual;
              case 4 -> typical * tallest * random.uniform(0.05, 1);
              case 5 -> top + typical * usual - clean[y][x];
              default ->
                  noise[y][x] * random.logUniform(LEAST_SIGNIFICANCE, Math.min(200, tallest));
            };
        if (law != 1 && law != 5) {
          height =
              Math.max(height, LEAST_OVER_SIGNAL * lone * (law == 2 ? 1 : random.uniform(1, 3)));
        }
        int kind = random.choice(mix);
        boolean stays = SimulatedDefect.isFixed(kind) && random.chance(recurring);
        boolean visible = height > (law == 1 ? 3 : 5) * noise[y][x] && (!sharp || height > lone);
        if (visible && (k == 0 || !stays)) {
          shapes.draw(kind, x, y, height, stays ? added : new SquareImage[] {added[k]});
        }
      }
    }
    double darkest = Math.min(0, frames[0].quantile(0));
    for (int k = 0; k < frames.length; k++) {
      frames[k] = frames[k].plus(1, added[k]).map(value -> camera.stored(Math.max(darkest, value)));
    }
  }

  /** Returns by how many times the local noise a defect has changed a pixel. */
  public double damage(int x, int y) {
    return Math.abs(image[y][x] - clean[y][x]) / noise[y][x];
  }
}
