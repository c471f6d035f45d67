package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import ij.IJ;
import ij.ImagePlus;
import java.lang.management.ManagementFactory;
import lacuna.imagej.CommandResults;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HealStrokeTest {
  private static CommandResults paint(ImagePlus image, String options) {
    return invocation(HealStroke.class, "method=harmonic " + options, image).run(SESSION);
  }

  @Test
  void healsAllChannelsOfOnePlaneOnACopy() {
    ImagePlus truth = ramp(16, 24, 20, 2, 3, 1);
    ImagePlus image = truth.duplicate();
    image.getStack().setVoxel(6, 6, 2, 0);
    image.getStack().setVoxel(7, 6, 3, 0);
    image.getStack().setVoxel(15, 12, 4, 0);
    image.setPosition(1, 2, 1);
    ImagePlus copy = paint(image, "size=3 stroke=6,6,8,6").image();
    assertEquals(0, image.getStack().getVoxel(6, 6, 2));
    assertEquals(0, copy.getStack().getVoxel(15, 12, 4));

    assertTrue(paint(copy, "size=1 stroke=15,12 slice=3").images().isEmpty());
    assertArrayEquals(bits(truth), bits(copy));
    assertEquals("16", copy.getProp("Lacuna.filled"));
    assertEquals(
        "run(\"Healing Brush Tool\", \"size=3 method=harmonic stroke=6,6,8,6 slice=2\");"
            + " run(\"Healing Brush Tool\", \"size=1 method=harmonic stroke=15,12 slice=3\");",
        copy.getProp("Lacuna.macro"));
    ImagePlus mask = invocation(ShowFilled.class, "", copy).run(SESSION).image();
    for (int z = 1; z <= 3; z++) {
      assertEquals(
          new int[] {0, 15, 1}[z - 1], mask.getStack().getProcessor(z).getHistogram()[255]);
    }
  }

  @Test
  void aRefusedStrokeChangesNothing() {
    ImagePlus copy = paint(ramp(8), "size=3 stroke=6,6").image();
    int[][] before = bits(copy);
    String info = copy.getInfoProperty();
    assertRefused(() -> paint(copy, "size=200 stroke=6,6"), "whole image");
    assertRefused(() -> paint(copy, "stroke=600,6"), "outside");
    assertRefused(() -> paint(copy, "stroke=6,6,7"), "stroke");
    assertRefused(() -> paint(copy, "stroke=6,6 slice=2"), "slice");
    assertArrayEquals(before, bits(copy));
    assertEquals(info, copy.getInfoProperty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"16-bit", "32-bit", "RGB"})
  void aStrokeCopiesOnlyItsSurroundings(String type) {
    ImagePlus copy =
        paint(IJ.createImage("large", type + " ramp", 2048, 2048, 1), "stroke=50,50").image();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    paint(copy, "size=30 stroke=1000,1000,1030,1000");
    long bytes = threads.getCurrentThreadAllocatedBytes() - before;
    assertTrue(bytes < 2048 * 2048, bytes + " bytes");
  }
}
