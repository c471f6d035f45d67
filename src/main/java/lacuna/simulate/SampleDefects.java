package lacuna.simulate;

import java.util.Random;

/** The camera's defects and the dirt of the tutorial's sample, which are always the same. */
public final class SampleDefects {
  private static final int FULL_SCALE = 4095;
  private static final int HOT_PIXELS = 40;
  private static final int TRACKS = 4;

  private SampleDefects() {}

  /** Damages a square plane of 12-bit counts. */
  public static void inflict(short[] pixels, int side) {
    Random random = new Random(1);
    for (int n = 0; n < HOT_PIXELS; n++) {
      // From barely above the noise to saturated, so that some are close calls.
      add(pixels, random.nextInt(pixels.length), 60 * Math.pow(60, random.nextDouble()));
    }
    for (int n = 0; n < TRACKS; n++) {
      int start = (20 + random.nextInt(side - 40)) * side + 20 + random.nextInt(side - 40);
      double angle = Math.PI * random.nextDouble();
      for (int step = 0; step < 8 + 3 * n; step++) {
        long offset =
            Math.round(step * Math.sin(angle)) * side + Math.round(step * Math.cos(angle));
        add(pixels, start + (int) offset, 1200 + 1200 * random.nextDouble());
      }
    }
    for (int y = 0; y < side; y++) {
      add(pixels, y * side + side * 5 / 7, 250);
      for (int x = 0; x < side; x++) {
        // The dirt is as blurred as the specimen, so only a person can tell what it is.
        double distance = Math.hypot(x - side / 3.0, (y - side / 2.0) / 0.7);
        add(pixels, y * side + x, 2500 / (1 + Math.exp(1.5 * (distance - 5))));
      }
    }
  }

  private static void add(short[] pixels, int index, double counts) {
    pixels[index] = (short) Math.min(FULL_SCALE, Math.round(pixels[index] + counts));
  }
}
