package lacuna.blockwise;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lacuna.blockwise.ZarrStores.Volume;
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Mask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockMaskSourceTest {
  @TempDir Path folder;

  /** Three channels. The value 0.1 is in all of them at (31, 9), and in the second at (50, 35). */
  private ZarrArray image() throws IOException {
    ZarrStores.write(
        folder,
        Volume.of(
            70,
            40,
            3,
            (x, y, c) -> (x == 31 && y == 9) || (x == 50 && y == 35 && c == 1) ? 0.1 : 7));
    Path attributes = folder.resolve(".zattrs");
    Files.writeString(
        attributes,
        Files.readString(attributes)
            .replace("\"z\",\"type\":\"space\"", "\"c\",\"type\":\"channel\""));
    return new OmeZarr(folder).levels().get(0);
  }

  @Test
  void addsNoDataAfterInvertingAndBeforeGrowing() throws IOException {
    ZarrArray image = image();
    BlockMaskSource source = new BlockMaskSource(image);
    source.addPlane(new int[3], Mask.builder(70, 40).add(0, 20, 5, 1).build().invert());
    source.adjust(true, 2);
    source.setNoData(0.1, false);
    Mask.Builder wanted = Mask.builder(image.bounds().size()).add(1, 35, 50, 1);
    for (int c = 0; c < 3; c++) {
      wanted.add(c, 9, 31, 1).add(c, 20, 5, 1);
    }
    Mask grown = wanted.build().grow(2);
    assertEquals(grown, source.in(image.bounds()));
    XycztBox part = image.bounds().with(XycztBox.X, 32, 64).with(XycztBox.C, 1, 2);
    assertEquals(BoxMasks.reframe(grown, image.bounds(), part), source.in(part));
  }

  @Test
  void aColourPixelIsNoDataOnlyIfAllItsComponentsAre() throws IOException {
    ZarrArray image = image();
    BlockMaskSource source = new BlockMaskSource(image);
    source.setNoData(0.1, true);
    XycztBox green = image.bounds().with(XycztBox.C, 1, 2);
    assertEquals(Mask.builder(green.size()).add(0, 9, 31, 1).build(), source.in(green));
  }
}
