package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.form;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.util.Set;
import java.util.TreeSet;
import lacuna.imagej.PlanePreview;
import lacuna.imagej.preview.PreviewExcerpt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PreviewTest {
  @ParameterizedTest
  @EnumSource
  void showsThePlaneAsTheResultWill(Kind kind) {
    ImagePlus image = kind.make();
    image.setSlice(image.getStackSize());
    image.setRoi(0, 0, 6, 5);
    PlanePreview preview = form(InpaintHarmonic.class, "", image).preview(SESSION);
    ImagePlus result = form(InpaintHarmonic.class, "", image).run(SESSION).image();
    assertArrayEquals(
        (int[]) new ColorProcessor(PreviewExcerpt.picture(result)).getPixels(),
        (int[]) new ColorProcessor(preview.picture()).getPixels());
    assertArrayEquals(bits(kind.make()), bits(image));
  }

  @Test
  void readsOnlyThePlanesNearAGap() {
    ImagePlus real = ramp(8, 8, 8, 1, 40, 1);
    Set<Integer> read = new TreeSet<>();
    ImagePlus image =
        new ImagePlus(
            "long",
            new VirtualStack(8, 8, 40) {
              @Override
              public ImageProcessor getProcessor(int n) {
                read.add(n);
                return real.getStack().getProcessor(n).duplicate();
              }
            });
    image.setSlice(20);
    read.clear();
    PlanePreview preview = form(InpaintHarmonic.class, "slices=15-25", image).preview(SESSION);
    assertEquals("Preview: 64 pixels filled in this plane.", preview.caption());
    assertTrue(read.contains(14) && read.contains(26) && read.size() < 20, read.toString());
    assertEquals(
        real.getStack().getVoxel(4, 4, 19),
        new ColorProcessor(preview.picture()).get(4, 4) & 0xff,
        1);
  }
}
