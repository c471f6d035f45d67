package lacuna.imagej.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.awt.image.IndexColorModel;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import lacuna.image.ImageMetadata;
import lacuna.image.IndexedColour;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Windows as lazy images, and lazy images as windows. */
class ImagePlusImagesTest {
  private final AtomicInteger reads = new AtomicInteger();

  private LazyImage counted(SampleType type, long... size) {
    return LazyImage.ofPlanes(
        type,
        size,
        new ImageMetadata(),
        n -> {
          reads.incrementAndGet();
          Object plane = type.allocate((int) (size[0] * size[1]));
          type.set(plane, 0, -n);
          return plane;
        });
  }

  @Test
  void greyPlanesAreSharedBothWays() {
    ImagePlus window = IJ.createImage("a", "16-bit ramp", 5, 4, 3);
    ImagePlus again = ImagePlusImages.toImagePlus(ImagePlusImages.of(window));
    assertSame(window.getStack().getPixels(2), again.getStack().getPixels(2));
  }

  @ParameterizedTest
  @EnumSource(names = {"INT16", "INT32", "FLOAT32"})
  void aVirtualStackReadsOnDemandAndKeepsOnlyWhatIsSet(SampleType type) {
    ImagePlus window = ImagePlusImages.toVirtual(counted(type, 4, 3, 1, 1, 500));
    window.setSlice(7);
    window.setSlice(9);
    assertEquals(-8, window.getProcessor().getPixelValue(0, 0));
    assertTrue(reads.get() < 6, reads + " planes were read");
    // Scrolling sets planes too, but these have not changed, so the exact type is still at hand.
    assertEquals(type, ImagePlusImages.of(window).type);

    ImageProcessor plane = window.getStack().getProcessor(300);
    plane.setf(1, plane.getf(1) + 5);
    window.getStack().setPixels(plane.getPixels(), 300);
    LazyImage image = ImagePlusImages.of(window);
    SampleBlock samples = image.read(Xyczt.plane(image, 299));
    assertEquals(
        List.of(-299.0, 5.0, 500), List.of(samples.get(0), samples.get(1), image.frames()));
  }

  @Test
  void aVirtualCompositeKeepsItsLooks() {
    ImagePlus source = IJ.createImage("", "16-bit composite ramp", 6, 5, 2, 3, 1);
    LUT lut = LUT.createLutFromColor(Color.MAGENTA);
    lut.max = 99;
    ((CompositeImage) source).setChannelLut(lut, 2);
    source.getStack().setSliceLabel("fourth", 4);
    source.setOverlay(new Overlay(new Roi(1, 1, 2, 2)));
    ImagePlus shown = ImagePlusImages.toVirtual(ImagePlusImages.of(source));
    assertEquals(
        List.of(true, IJ.COMPOSITE, 0xffff00ff, 99.0, "fourth", 1),
        List.of(
            shown.getStack().isVirtual(),
            shown.getCompositeMode(),
            shown.getLuts()[1].getRGB(255),
            shown.getLuts()[1].max,
            shown.getStack().getSliceLabel(4),
            shown.getOverlay().size()));
  }

  @Test
  void indexedColoursExpandAndKeepTheirIndices() {
    byte[] levels = {10, 10, 90};
    var palette = new IndexColorModel(8, 3, levels, new byte[3], levels);
    ImageMetadata metadata = new ImageMetadata();
    metadata.palette = palette;
    metadata.indexed = true;
    LazyImage indexed =
        LazyImage.ofPlanes(
            SampleType.UINT8,
            new long[] {3, 1, 1, 1, 1},
            metadata,
            new Object[] {new byte[] {1, 0, 0}});
    LazyImage colours = IndexedColour.expand(indexed).inMemory();
    assertEquals(0x0a000a, ImagePlusImages.toImagePlus(colours).getProcessor().get(0) & 0xffffff);
    ((byte[]) colours.sharedPlane(0))[2] = 80;
    ((byte[]) colours.sharedPlane(2))[2] = 80;
    ImagePlus result = ImagePlusImages.toImagePlus(IndexedColour.quantise(colours, indexed));
    assertArrayEquals(new byte[] {1, 0, 2}, (byte[]) result.getProcessor().getPixels());
    assertEquals(ImagePlus.COLOR_256, result.getType());
  }

  @Test
  void anOverlayMovesWithItsPlaneWhenFramesAreInserted() {
    ImagePlus film = IJ.createImage("", "8-bit ramp", 6, 5, 2, 1, 3);
    film.getStack().getProcessor(4).set(0, 77);
    Roi roi = new Roi(1, 1, 2, 2);
    roi.setPosition(2, 1, 2);
    film.setOverlay(new Overlay(roi));
    ImagePlus longer =
        ImagePlusImages.toImagePlus(
            new lacuna.image.PlaneInsertion(
                    ImagePlusImages.of(film), BitSet.valueOf(new long[] {2}))
                .image());
    assertEquals(
        List.of(4, 3, 77, "inserted"),
        List.of(
            longer.getNFrames(),
            longer.getOverlay().get(0).getTPosition(),
            longer.getStack().getProcessor(6).get(0),
            longer.getStack().getSliceLabel(3)));
  }
}
