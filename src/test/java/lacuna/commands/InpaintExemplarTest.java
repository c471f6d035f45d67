package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.assertSaid;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.mask;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import java.util.Arrays;
import lacuna.imagej.CommandResults;
import org.junit.jupiter.api.Test;

class InpaintExemplarTest {
  private final ImagePlus image = ramp(8, 48, 40, 1, 1, 1);
  private final ImagePlus hole = mask(image, 20, 16, 8, 8);

  @Test
  void canBeChosenInPlainWords() {
    assertEquals(
        "exemplar",
        invocation(InpaintImage.class, "method=[natural texture (for display)]").text("method"));
    assertEquals(
        "auto", invocation(HealStroke.class, "method=[most accurate (auto)]").text("method"));
  }

  @Test
  void copiedTextureStaysDeclaredThroughLaterFills() {
    CommandResults first = invocation(InpaintExemplar.class, "mask=mask", image, hole).run(SESSION);
    assertSaid(first, "do not count");
    ImagePlus later = Fixtures.inpaint("mask=mask", first.image(), hole).image();
    assertTrue(later.getProp("Lacuna.texture").startsWith("copied"));
    assertNull(Fixtures.inpaint("mask=mask", image, hole).image().getProp("Lacuna.texture"));
    ImagePlus healed =
        invocation(HealStroke.class, "method=exemplar size=5 stroke=9,9", image)
            .run(SESSION)
            .image();
    invocation(HealStroke.class, "method=harmonic size=5 stroke=30,30", healed).run(SESSION);
    assertTrue(healed.getInfoProperty().contains("Lacuna.texture = copied"));
  }

  @Test
  void theSourceIsAnImageOrRois() {
    ImagePlus allowed = mask(image, 0, 0, 18, 40);
    allowed.setTitle("allowed");
    int[][] free = fill("", allowed);
    int[][] bound = fill("source=allowed", allowed);
    assertFalse(Arrays.deepEquals(free, bound));
    image.setRoi(0, 0, 18, 40);
    assertArrayEquals(bound, fill("sourcefrom=selection", allowed));
    assertRefused(() -> fill("source=allowed sourcefrom=selection", allowed), "Both");
    assertRefused(() -> fill("sourcefrom=overlay", allowed), "around the source");
    assertRefused(() -> fill("source=mask", allowed), "source holds no known pixel");
  }

  private int[][] fill(String options, ImagePlus allowed) {
    return bits(
        invocation(InpaintExemplar.class, "mask=mask " + options, image, hole, allowed)
            .run(SESSION)
            .image());
  }
}
