package lacuna.detect.spots;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Has the network judge the seeds of a block, and then the notable neighbours of each pixel that
 * may be a defect, so that a track is followed to its ends.
 */
final class SpotJudge {
  /** A pixel with a lower output is surely sound. */
  static final float LEAST_OUTPUT = -2.5f;

  /** A pixel next to a spot belongs to it from this significance on, whatever its output. */
  private static final float RIM = 4.5f;

  /** The network's typical output for a seed that is like noise, which it is therefore spared. */
  private static final float SOUND = -8;

  private final SpotBlock block;
  private final Perceptron network;
  private final float bias;
  private final int[] notable;
  private final boolean[] seen;
  private final float[][] outputs;
  private final List<JudgedPixel> pixels = new ArrayList<>();
  private final List<JudgedPixel> seeds = new ArrayList<>();
  private @Nullable PixelFeatures features;

  /** Prepares for a block. The bias is added to each output before it is compared. */
  SpotJudge(SpotBlock block, Perceptron network, float bias) {
    this.block = block;
    this.network = network;
    this.bias = bias;
    outputs = network.newOutputs();
    notable = block.notable();
    seen = new boolean[block.width * block.height];
  }

  /** Returns the pixels that may be defects, and the significant pixels next to them. */
  List<JudgedPixel> pixels() {
    for (int pixel : notable) {
      int x = pixel % block.width;
      int y = pixel / block.width;
      if (block.isSeed(x, y)) {
        float output = block.isLikeNoise(x, y, SpotBlock.OFTEN) ? SOUND : output(x, y);
        JudgedPixel seed = new JudgedPixel(block, x, y, output, seeds);
        seeds.add(seed);
        if (seed.output + bias > LEAST_OUTPUT) {
          seen[pixel] = true;
          seed.isGrain = features != null && features.onGrainyRidge;
          pixels.add(seed);
        }
      }
    }
    for (int i = 0; i < pixels.size(); i++) {
      if (pixels.get(i).output + bias > LEAST_OUTPUT) {
        addNeighbours(pixels.get(i));
      }
    }
    return pixels;
  }

  private void addNeighbours(JudgedPixel pixel) {
    int before = pixels.size();
    for (int k = 0; k < 9; k++) {
      int x = pixel.x + k % 3 - 1;
      int y = pixel.y + k / 3 - 1;
      if (!seen[y * block.width + x]
          && block.significance(x, y) > SpotBlock.NOTABLE
          && block.height(x, y) / pixel.height > 0
          && block.hasData(x, y)) {
        seen[y * block.width + x] = true;
        float output = block.owns(x, y) ? output(x, y) : JudgedPixel.UNJUDGED;
        JudgedPixel neighbour = new JudgedPixel(block, x, y, output, seeds);
        neighbour.isFaint = output + bias <= LEAST_OUTPUT && neighbour.significance <= RIM;
        // A spot that has spread beyond its seed fades gradually.
        if (!neighbour.isFaint || !block.isSeed(pixel.x, pixel.y)) {
          pixels.add(neighbour);
        }
      }
    }
    boolean spread = pixels.size() > before || !block.isSeed(pixel.x, pixel.y);
    for (int k = 1; k < 9 && spread; k += 2) {
      int x = pixel.x + k % 3 - 1;
      int y = pixel.y + k / 3 - 1;
      if (!seen[y * block.width + x] && block.owns(x, y)) {
        addIfOnSlope(pixel, x, y);
      }
    }
  }

  /**
   * On a steep slope the median follows a faint pixel, which then has no height. So the neighbour
   * of a tall pixel is also compared with the two that lie beside it, across the way to that pixel.
   */
  private void addIfOnSlope(JudgedPixel tall, int x, int y) {
    int dx = 2 * (y - tall.y);
    int dy = 2 * (x - tall.x);
    float[][] values = block.values;
    float excess = values[y][x] - (values[y + dy][x + dx] + values[y - dy][x - dx]) / 2;
    if (excess * Math.signum(tall.height) > SpotBlock.OFTEN * block.fineNoise.at(x, y)
        && block.hasData(x + dx, y + dy)
        && block.hasData(x - dx, y - dy)
        && excess / tall.height < 0.5
        && block.significance(x, y) <= SpotBlock.NOTABLE) {
      seen[y * block.width + x] = true;
      JudgedPixel faint = new JudgedPixel(block, x, y, JudgedPixel.UNJUDGED, seeds);
      faint.height = excess;
      faint.isFaint = true;
      pixels.add(faint);
    }
  }

  private float output(int x, int y) {
    if (features == null) {
      features = new PixelFeatures(block, notable);
    }
    return network.evaluate(features.of(x, y), outputs);
  }
}
