package lacuna.detect.spots;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;

class SpotNetworksTest {
  @Test
  void theWeightsFitTheFeaturesAndStaySmall() throws IOException {
    try (InputStream in = SpotNetworks.class.getResourceAsStream(SpotNetworks.RESOURCE)) {
      byte[] stored = in.readAllBytes();
      assertArrayEquals(
          SpotTrainer.bytes(SpotNetworks.trained()), stored, "Train the networks again.");
      assertTrue(stored.length < 300_000);
    }
  }

  @Test
  void unseenScenesAreRarelyHarmedAndTheScoresMeanWhatTheySay() {
    DetectionRates rates = new DetectionRates(150);
    // Of these 50 sound scenes, one is harmed at the usual rate, and up to four by chance.
    assertTrue(rates.harmed[1] < 0.09, "harmed " + rates.harmed[1]);
    assertTrue(rates.recall[1] > 0.8, "recall " + rates.recall[1]);
    assertEquals(0.3, rates.spots[0][1] / rates.spots[0][0], 0.2);
    assertEquals(1, rates.spots[3][1] / rates.spots[3][0], 0.015);
  }

  @Test
  void trainingDependsOnItsSeedAlone() {
    assertArrayEquals(brieflyTrained(), brieflyTrained());
  }

  private static byte[] brieflyTrained() {
    SpotNetworks networks = new SpotNetworks();
    SpotTrainer.trainOnPixels(networks.ofPixels, 12, line -> {});
    SpotTrainer.trainOnSpots(networks, 3);
    return SpotTrainer.bytes(networks);
  }
}
