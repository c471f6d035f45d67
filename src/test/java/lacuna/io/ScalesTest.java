package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.ops.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A scale that a file declares comes out of every format that can hold it, and none is invented.
 */
class ScalesTest {
  @TempDir Path folder;

  private LazyImage read(TiffBuilder tiff) throws IOException {
    return ImageFormats.read(Files.write(folder.resolve("in.tif"), tiff.build()));
  }

  private LazyImage through(String extension, LazyImage image) throws IOException {
    return ImageFormats.read(PixelValues.save(image, folder.resolve("out." + extension)));
  }

  private static TiffBuilder withResolution(int unit, int dots, int per) {
    TiffBuilder tiff = new TiffBuilder().pages(0).numbers(296, unit);
    int at = tiff.store(TiffBuilder.block(8).putInt(dots).putInt(per).array());
    return tiff.field(282, 5, 1, at).field(283, 5, 1, at);
  }

  @ParameterizedTest
  @CsvSource({
    "2,72,1,NaN",
    "2,96,1,NaN",
    "2,300,1,NaN",
    "3,3780,100,NaN",
    "2,2540,1,10",
    "3,100,1,100",
    "3,40000,1,0.25"
  })
  void aScreensResolutionIsNoPixelSize(int unit, int dots, int per, double microns)
      throws IOException {
    LazyImage image = through("ome.tif", read(withResolution(unit, dots, per)));
    assertEquals(microns, 1e6 * LengthUnits.voxelMetres(image.metadata)[0], 1e-9);
  }

  @Test
  void digitalMicrographsPixelSizeOverridesTheResolution() throws IOException {
    TiffBuilder tiff = withResolution(2, 600, 1).text(65003, "µm").text(65004, "nm");
    tiff.field(65009, 12, 1, tiff.store(TiffBuilder.block(8).putDouble(0.25).array()));
    tiff.field(65010, 12, 1, tiff.store(TiffBuilder.block(8).putDouble(500).array()));
    assertArrayEquals(
        new double[] {0.25e-6, 0.5e-6},
        Arrays.copyOf(LengthUnits.voxelMetres(through("tif", read(tiff)).metadata), 2),
        1e-15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tif", "ome.tif", "zarr", "fits"})
  void theFrameIntervalIsWrittenInSeconds(String extension) throws IOException {
    LazyImage film =
        read(
            new TiffBuilder()
                .pages(0)
                .text(270, "ImageJ=1.54\nframes=2\nfinterval=50\ntunit=msec\n")
                .pages(1));
    ImageMetadata result = through(extension, film).metadata;
    assertEquals(List.of(0.05, "sec"), List.of(result.frameInterval, result.timeUnit));
  }

  @Test
  void theTimesOfPlanesGiveAnIntervalAndOmeGivesTheDepth() throws IOException {
    String planes =
        IntStream.range(0, 4)
            .mapToObj(
                t ->
                    "<Plane TheC='0' TheZ='0' TheT='"
                        + t
                        + "' DeltaTUnit='ms' DeltaT='"
                        + (t == 3 ? 9000 : 70 + 250 * t)
                        + "'/>")
            .collect(Collectors.joining());
    String image =
        "<Image ID='Image:0'><Pixels ID='Pixels:0' DimensionOrder='XYCZT' Type='uint16' SignificantBits='12' SizeX='6' SizeY='4'"
            + (" SizeC='1' SizeZ='1' SizeT='4' PhysicalSizeX='2'><TiffData/>"
                + planes
                + "</Pixels></Image>");
    LazyImage film =
        read(new TiffBuilder().pages(0).text(270, InstrumentFiles.ome("", image)).pages(1, 2, 3));
    assertEquals(0.25, TimeUnits.frameSeconds(film.metadata));
    assertArrayEquals(
        new double[] {2e-6, 2e-6, Double.NaN}, LengthUnits.voxelMetres(film.metadata), 1e-15);
    for (String extension : List.of("tif", "ome.tif", "zarr")) {
      assertEquals(12, through(extension, film).metadata.significantBits, extension);
    }
  }

  @Test
  void scanImagesFrameRateGivesAnInterval() throws IOException {
    String settings =
        "SI.hChannels.channelSave = 1\nSI.hRoiManager.scanFrameRate = 40\nSI.hScan2D.logAverageFactor = 2";
    Path file = Files.write(folder.resolve("in.tif"), InstrumentFiles.scanImage(settings, 0, 1, 2));
    assertEquals(0.05, ImageFormats.read(file).metadata.frameInterval);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tif", "ome.tif", "zarr", "fits", "mrc"})
  void intensitiesKeepTheirCalibration(String extension) throws IOException {
    for (String function : List.of("cf=0\nc0=-1000\nc1=0.5", "cf=1\nc0=-1000\nc1=0.5\nc2=2")) {
      LazyImage source =
          read(new TiffBuilder().pages(0).text(270, "ImageJ=1.54\nvunit=HU\n" + function));
      LazyImage result = through(extension, source);
      assertEquals(extension.equals("tif") ? SampleType.UINT16 : SampleType.FLOAT32, result.type);
      assertEquals(
          function.contains("c2") ? -833.5 : -995.5,
          ImagePlusImages.toImagePlus(result).getProcessor().getPixelValue(3, 1),
          1e-3);
      assertTrue(ImageFormats.forOutput(Path.of("a.png")).obstacle(source).isPresent());
    }
  }

  @ParameterizedTest
  @CsvSource({"femtometer,5e-13", "parsec,NaN", "'',NaN"})
  void aZarrsUnitIsNotGuessed(String unit, double metres) throws IOException {
    LazyImage image = OutputFormatsTest.noise(SampleType.UINT8, 1, 1, 1);
    LengthUnits.setVoxel(image.metadata, unit, 500, 500, 0);
    ImageMetadata result = through("tif", through("zarr", image)).metadata;
    assertEquals(metres, LengthUnits.voxelMetres(result)[0], 1e-22);
    assertTrue(metres > 0 || (result.voxelSize[0] == 500 && result.units[0].equals(unit)));
  }

  @Test
  void anMrcsIsAStackOfImagesEvenIfItsSourceWasAVolume() throws IOException {
    LazyImage volume = through("mrc", OutputFormatsTest.noise(SampleType.INT16, 1, 3, 1));
    LazyImage stack = through("mrcs", volume);
    for (String extension : List.of("mrc", "mrcs")) {
      ByteBuffer header =
          ByteBuffer.wrap(Files.readAllBytes(folder.resolve("out." + extension)))
              .order(ByteOrder.LITTLE_ENDIAN);
      assertEquals(
          extension.equals("mrc") ? List.of(1, 3) : List.of(0, 1),
          List.of(header.getInt(88), header.getInt(36)));
    }
    assertArrayEquals(volume.metadata.voxelSize, stack.metadata.voxelSize, 1e-6);
    assertTrue(stack.metadata.bottomUp);
  }

  @Test
  void aPaletteOfGreysIsAGreyImage() throws IOException {
    for (int[] greys : new int[][] {{0, 1, 2, 3}, {9, 200, 0, 50}}) {
      int[] map =
          IntStream.range(0, 768).map(i -> i % 256 < 4 ? 257 * greys[i % 256] : 0).toArray();
      byte[] indices = Arrays.copyOf(new byte[] {0, 1, 2, 3}, 24);
      LazyImage image =
          through(
              "mrc",
              read(
                  new TiffBuilder()
                      .page(indices)
                      .numbers(258, 8)
                      .numbers(262, 3)
                      .numbers(320, map)));
      SampleBlock samples = image.read(image);
      assertArrayEquals(greys, IntStream.range(0, 4).map(i -> (int) samples.get(i)).toArray());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "42113,-1,-2,no-data",
    "270,ImageJ=1|vunit=HU|cf=0|c0=0|c1=2,ImageJ=1|vunit=HU|cf=0|c0=0|c1=3,calibration",
    "34682,PixelWidth=1e-9,PixelWidth=2e-9,pixel size"
  })
  void aSequenceRefusesFilesWhoseSamplesMeanDifferentThings(
      int tag, String one, String other, String words) throws IOException {
    Files.write(folder.resolve("a1.tif"), InstrumentFiles.withText(tag, one.replace('|', '\n')));
    Files.write(folder.resolve("a2.tif"), InstrumentFiles.withText(tag, other.replace('|', '\n')));
    String message =
        assertThrows(
                BadInputException.class, () -> ImageSequence.open(folder, List.of()).readOnly())
            .getMessage();
    assertTrue(message.contains(words) && message.contains("a2.tif"), message);
  }
}
