package lacuna.detect.spots;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;

/**
 * The two networks that judge spots. The first sees one pixel and its surroundings. The second sees
 * what the first made of a whole spot and of the other peaks in its block, and gives the score.
 */
final class SpotNetworks {
  /** The resource that holds the number of weights and then the weights, as big-endian floats. */
  static final String RESOURCE = "weights.bin";

  final Perceptron ofPixels = new Perceptron(PixelFeatures.COUNT, 128, 64, 1);
  final Perceptron ofSpots = new Perceptron(SpotFeatures.COUNT, 32, 16, 1);

  /** Returns the networks that come with Lacuna. */
  static SpotNetworks trained() {
    return Trained.NETWORKS;
  }

  private static final class Trained {
    static final SpotNetworks NETWORKS = load();
  }

  private static SpotNetworks load() {
    try (InputStream resource = SpotNetworks.class.getResourceAsStream(RESOURCE);
        DataInputStream in = new DataInputStream(resource)) {
      byte[] bytes = new byte[Float.BYTES * (int) in.readFloat()];
      in.readFully(bytes);
      FloatBuffer numbers = ByteBuffer.wrap(bytes).asFloatBuffer();
      SpotNetworks networks = new SpotNetworks();
      networks.ofPixels.read(numbers);
      networks.ofSpots.read(numbers);
      return networks;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the logarithm of the odds that a spot is a defect. */
  double logOdds(Spot spot) {
    return ofSpots.evaluate(SpotFeatures.of(spot), ofSpots.newOutputs());
  }
}
