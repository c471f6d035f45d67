package lacuna.detect.spots;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import lacuna.detect.spots.AdamOptimizer.Example;

/**
 * Trains the networks that judge spots, on simulated scenes alone, and writes their weights. It
 * takes the file to write and, optionally, the number of scenes. The result depends on nothing
 * else.
 *
 * <p>The network for pixels is trained in rounds. Each simulates new scenes, and keeps mostly those
 * of their pixels that the network so far gets wrong. The network for spots is then trained on
 * other scenes, with no such choice, so that its output is a calibrated probability.
 */
public final class SpotTrainer {
  private static final int SCENES = 48_000;
  private static final int ROUNDS = 12;

  /** The most pixels of one scene that are looked at, and the most spots. */
  private static final int PIXELS = 60;

  static final int SPOTS = 30;

  /** The optimizer's steps for each scene. */
  private static final double STEPS_PER_SCENE = 1.2;

  /** The share of the pixels that is kept although the network gets them right. */
  private static final double EASY_SHARE = 0.12;

  /** In times the local noise: the least change that is a defect, and the most that is none. */
  private static final double DEFECTIVE = 2.5;

  private static final double SOUND = 0.5;

  /** The seeds of the scenes for the second network begin here. Those of the tests are negative. */
  private static final long SECOND_SEEDS = 1L << 40;

  private SpotTrainer() {}

  public static void main(String[] arguments) throws IOException {
    int scenes = arguments.length > 1 ? Integer.parseInt(arguments[1]) : SCENES;
    SpotNetworks networks = new SpotNetworks();
    trainOnPixels(networks.ofPixels, scenes, System.out::println);
    trainOnSpots(networks, scenes / 3);
    Files.write(Path.of(arguments[0]), bytes(networks));
  }

  static byte[] bytes(SpotNetworks networks) {
    ByteBuffer bytes = ByteBuffer.allocate(1 << 20).putFloat(0);
    for (Perceptron network : List.of(networks.ofPixels, networks.ofSpots)) {
      for (float[][] layer : network.weights) {
        for (float[] row : layer) {
          for (float weight : row) {
            bytes.putFloat(weight);
          }
        }
      }
    }
    int count = bytes.position() / Float.BYTES - 1;
    return Arrays.copyOf(bytes.putFloat(0, count).array(), bytes.position());
  }

  static void trainOnPixels(Perceptron network, int scenes, Consumer<String> log) {
    SimulatedRandom random = new SimulatedRandom(0);
    int steps = (int) (STEPS_PER_SCENE * scenes / ROUNDS);
    AdamOptimizer optimizer = new AdamOptimizer(network, random, ROUNDS * steps);
    List<Example> examples = new ArrayList<>();
    float[][] outputs = network.newOutputs();
    for (int round = 0; round < ROUNDS; round++) {
      double[] loss = new double[2];
      for (int seed = round * scenes / ROUNDS; seed < (round + 1) * scenes / ROUNDS; seed++) {
        for (Example example : pixels(seed)) {
          double logit = network.evaluate(example.features(), outputs);
          double error = Math.abs(1 / (1 + Math.exp(-logit)) - example.label());
          loss[0] -= Math.log(1.000001 - error);
          loss[1]++;
          if (random.chance(EASY_SHARE + 20 * error)) {
            examples.add(example);
          }
        }
      }
      log.accept(
          String.format(
              Locale.ROOT,
              "Round %d of %d: the loss on new scenes is %.4f.",
              round + 1,
              ROUNDS,
              loss[0] / loss[1]));
      optimizer.learn(examples, steps);
    }
  }

  static void trainOnSpots(SpotNetworks networks, int scenes) {
    List<Example> examples = new ArrayList<>();
    for (int k = 0; k < scenes; k++) {
      examples.addAll(spots(networks.ofPixels, SECOND_SEEDS + k));
    }
    new AdamOptimizer(networks.ofSpots, new SimulatedRandom(0), scenes / 2)
        .learn(examples, scenes / 2);
  }

  /** Two of three scenes have defects. */
  private static SimulatedScene scene(long seed) {
    return new SimulatedScene(seed, seed % 3 != 0);
  }

  private static SpotBlock block(SimulatedScene scene) {
    int side = scene.image.length + 2 * SpotBlock.BORDER;
    int origin = -SpotBlock.BORDER;
    return new SpotBlock(
        MirroredBlock.cut(scene.image, origin, origin, side, side),
        Arrays.stream(scene.adjacent)
            .map(plane -> MirroredBlock.cut(plane, origin, origin, side, side))
            .toArray(float[][][]::new));
  }

  private static double damage(SimulatedScene scene, int x, int y) {
    return scene.damage(x - SpotBlock.BORDER, y - SpotBlock.BORDER);
  }

  /** Returns some of the pixels that a search would judge. Tall ones matter most. */
  private static List<Example> pixels(long seed) {
    SimulatedScene scene = scene(seed);
    SpotBlock block = block(scene);
    SimulatedRandom random = new SimulatedRandom(~seed);
    int[] notable = block.notable();
    List<double[]> drawn = new ArrayList<>();
    for (int pixel : notable) {
      int x = pixel % block.width;
      int y = pixel / block.width;
      double damage = damage(scene, x, y);
      boolean isSeed = block.isSeed(x, y);
      if (damage > DEFECTIVE || (damage < SOUND && (isSeed || touchesSpot(block, scene, x, y)))) {
        // A weighted sample, as in Efraimidis and Spirakis (2006).
        double weight = Math.sqrt(Math.abs(block.height(x, y))) * (isSeed ? 3 : 1);
        drawn.add(new double[] {random.gamma(1) / weight, x, y, damage > DEFECTIVE ? 1 : 0});
      }
    }
    PixelFeatures features = new PixelFeatures(block, notable);
    return drawn.stream()
        .sorted(Comparator.comparingDouble(pixel -> pixel[0]))
        .limit(PIXELS)
        .map(p -> new Example(features.of((int) p[1], (int) p[2]).clone(), (float) p[3]))
        .toList();
  }

  /** Returns whether a pixel is next to a defect or to a clear seed, from which a spot may grow. */
  private static boolean touchesSpot(SpotBlock block, SimulatedScene scene, int x, int y) {
    for (int k = 0; k < 9; k++) {
      int u = x + k % 3 - 1;
      int v = y + k / 3 - 1;
      if (block.owns(u, v)
          && (damage(scene, u, v) > DEFECTIVE
              || (block.significance(u, v) > 1.3 * SpotBlock.SEED && block.isSeed(u, v)))) {
        return true;
      }
    }
    return false;
  }

  /** Returns an even sample of the spots that a search finds in a scene. */
  static List<Example> spots(Perceptron ofPixels, long seed) {
    SimulatedScene scene = scene(seed);
    List<Spot> spots = Spot.group(new SpotJudge(block(scene), ofPixels, 0).pixels(), 0);
    List<Example> examples = new ArrayList<>();
    for (int k = 0, count = Math.min(SPOTS, spots.size()); k < count; k++) {
      Spot spot = spots.get(k * spots.size() / count);
      examples.add(
          new Example(
              SpotFeatures.of(spot), damage(scene, spot.peak.x, spot.peak.y) > SOUND ? 1 : 0));
    }
    return examples;
  }
}
