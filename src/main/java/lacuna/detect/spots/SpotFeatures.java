package lacuna.detect.spots;

import static lacuna.detect.spots.PixelFeatures.log;

/**
 * What the second network sees of a spot: the first one's outputs for its pixels, and for the other
 * seeds in its block. A doubtful spot is likely a defect where its like are plain defects, and
 * likely signal where they are plain signal.
 */
final class SpotFeatures {
  /** Other seeds are counted by their height over the spot's, and by their output. */
  private static final float[] HEIGHTS = {0.08f, 0.25f, 0.6f, 2};

  private static final float[] OUTPUTS = {-5, -2.5f, -0.5f, 1.5f, 3.5f};

  private static final int OWN = 10;
  private static final int CLASS = OUTPUTS.length + 2;
  static final int COUNT = OWN + HEIGHTS.length * CLASS;

  /** Outputs are cut off at this size, and divided by half of it. */
  private static final float MOST = 8;

  private SpotFeatures() {}

  static float[] of(Spot spot) {
    float[] features = new float[COUNT];
    JudgedPixel peak = spot.peak;
    float least = MOST;
    float most = -MOST;
    float significance = 0;
    for (JudgedPixel pixel : spot.pixels.subList(0, spot.core)) {
      least = Math.min(least, pixel.output);
      most = Math.max(most, pixel.output);
      significance = Math.max(significance, pixel.significance);
    }
    features[0] = scaled((float) spot.meanOutput);
    features[1] = scaled(peak.output);
    features[2] = scaled(least);
    features[3] = scaled(most);
    features[4] = 2 * log(peak.significance) - 2;
    features[5] = 2 * log(significance) - 2;
    features[6] = Math.signum(peak.height);
    features[7] = 2 * log(spot.core);
    features[8] = 2 * log(spot.length);
    for (JudgedPixel pixel : spot.pixels.subList(spot.core, spot.pixels.size())) {
      features[9] += pixel.isFaint ? 0 : 1;
    }
    features[9] = 2 * log(1 + features[9]);
    for (JudgedPixel seed : peak.seeds) {
      int group = rank(seed.height / peak.height, HEIGHTS) - 1;
      if (group >= 0 && seed.spot != spot) {
        features[OWN + group * CLASS + rank(seed.output, OUTPUTS)]++;
        features[OWN + group * CLASS + CLASS - 1] += scaled(seed.output);
      }
    }
    for (int first = OWN; first < COUNT; first += CLASS) {
      float seeds = 1;
      for (int k = first; k < first + CLASS - 1; k++) {
        seeds += features[k];
        features[k] = 1.5f * log(1 + features[k]);
      }
      features[first + CLASS - 1] /= seeds;
    }
    return features;
  }

  private static float scaled(float output) {
    return 2 * Math.max(-MOST, Math.min(MOST, output)) / MOST;
  }

  /** Returns how many of some rising bounds a value exceeds. */
  private static int rank(float value, float[] bounds) {
    int rank = 0;
    while (rank < bounds.length && value > bounds[rank]) {
      rank++;
    }
    return rank;
  }
}
