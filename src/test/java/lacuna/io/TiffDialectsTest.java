package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.io.Opener;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.io.ome.XmlElement;
import lacuna.ops.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each instrument's TIFF gives the axes, the scale and the planes that it was made with. */
class TiffDialectsTest {
  @TempDir Path folder;

  private Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("in.tif"), bytes);
  }

  private LazyImage read(byte[] bytes) throws IOException {
    return ImageFormats.read(file(bytes));
  }

  private static void assertPlanes(
      LazyImage image, int first, int channels, int slices, int frames) {
    int area = TiffBuilder.WIDTH * TiffBuilder.HEIGHT;
    DoubleStream sizes =
        DoubleStream.of(frames, slices, channels, TiffBuilder.HEIGHT, TiffBuilder.WIDTH);
    DoubleStream values =
        IntStream.range(0, area * channels * slices * frames)
            .mapToDouble(i -> TiffBuilder.value(first + i / area, i % area));
    assertArrayEquals(DoubleStream.concat(sizes, values).toArray(), PixelValues.of(image));
  }

  private static void assertMicrons(LazyImage image, double... microns) {
    double[] metres = LengthUnits.voxelMetres(image.metadata);
    assertArrayEquals(
        microns, Arrays.stream(metres, 0, microns.length).map(size -> 1e6 * size).toArray(), 1e-9);
  }

  private static void assertRefused(Path file, String words) {
    String message =
        assertThrows(BadInputException.class, () -> ImageFormats.read(file).inMemory())
            .getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void scanImageOfEveryAge() throws IOException {
    String stack =
        "SI.hChannels.channelSave = [1;3]\nSI.hStackManager.numSlices = 2\nSI.hStackManager.framesPerSlice = 2\n";
    assertPlanes(read(InstrumentFiles.scanImage(stack, 0, 1, 4, 5, 2, 3, 6, 7)), 0, 2, 2, 2);
    assertPlanes(
        read(InstrumentFiles.scanImage(stack + "SI.hStackManager.enable = false", 0, 1, 2, 3)),
        0,
        2,
        1,
        2);
    String fast =
        "scanimage.SI.hChannels.channelSave = 2\nscanimage.SI.hFastZ.enable = true\nscanimage.SI.hFastZ.numFramesPerVolume = 3";
    assertPlanes(read(InstrumentFiles.scanImage(fast, 0, 1, 2, 3, 4, 5)), 0, 1, 3, 2);
    assertPlanes(
        read(
            InstrumentFiles.scanImage(
                "state.acq.numberOfChannelsSave=2\rstate.acq.numberOfZSlices=1", 0, 1, 2, 3)),
        0,
        2,
        1,
        2);
    assertRefused(file(InstrumentFiles.scanImage(stack, 0, 1, 2)), "not whole frames");
  }

  @Test
  void lsmPositions() throws IOException {
    ImageSource source = ImageFormats.open(file(InstrumentFiles.lsm()));
    assertEquals(2, source.seriesCount());
    LazyImage second = source.read(1);
    assertPlanes(second, 4, 2, 2, 1);
    assertMicrons(second, 0.2, 0.2, 1.5);
    assertEquals(List.of("DAPI", "GFP"), second.metadata.channelNames);
    assertEquals(List.of(0x0000ff, 0x00ff00), second.metadata.channelColours);
  }

  @Test
  void metaMorphStacksAndFilms() throws IOException {
    LazyImage stack = read(InstrumentFiles.metaMorph(3));
    assertPlanes(stack, 0, 1, 3, 1);
    assertMicrons(stack, 0.125, 0.125, 1.5);
    LazyImage film = read(InstrumentFiles.metaMorph(0));
    assertPlanes(film, 0, 1, 1, 3);
    assertEquals(2, film.metadata.frameInterval);
  }

  @Test
  void olympus() throws IOException {
    assertPlanes(read(InstrumentFiles.fluoView()), 0, 2, 3, 1);
    assertMicrons(read(InstrumentFiles.fluoView()), 0.5, 1, 1.5);
    assertPlanes(read(InstrumentFiles.olympusSis()), 0, 1, 1, 1);
    assertMicrons(read(InstrumentFiles.olympusSis()), 4e-4, 5e-4);
  }

  @Test
  void slidesLoseTheirThumbnails() throws IOException {
    LazyImage aperio =
        read(
            new TiffBuilder()
                .pages(0)
                .text(270, "Aperio Image Library|MPP = 0.499")
                .pages(9)
                .preview()
                .build());
    assertPlanes(aperio, 0, 1, 1, 1);
    assertMicrons(aperio, 0.499, 0.499);
    String full = "<ImageType>FullResolution</ImageType>";
    assertPlanes(
        read(
            new TiffBuilder()
                .pages(0)
                .text(305, "PerkinElmer-QPI")
                .pages(1)
                .text(270, full)
                .pages(9)
                .build()),
        0,
        2,
        1,
        1);
  }

  @ParameterizedTest
  @CsvSource({
    "34682, '[Scan]|PixelWidth=3.1e-008|PixelHeight=3.1e-008', 0.031",
    "34118, 'AP_PIXEL_SIZE|Pixel Size = 9 nm|AP_IMAGE_PIXEL_SIZE|Image Pixel Size = 1.25 µm', 1.25",
    "34118, 'AP_PIXEL_SIZE|Pixel Size = 600 pm', 0.1024"
  })
  void electronMicroscopesKeepTheirScaleAndText(int tag, String lines, double microns)
      throws IOException {
    ImagePlus image =
        PixelValues.open(file(InstrumentFiles.withText(tag, lines.replace("|", "\r\n"))));
    Path saved = PixelValues.save(image, folder.resolve("out.tif"));
    assertMicrons(ImageFormats.read(saved), microns, microns);
    assertEquals(
        lines.replace("|", "\n") + "\n",
        new Opener().openImage(saved.toString()).getInfoProperty());
    assertTrue(
        new String(Files.readAllBytes(saved), StandardCharsets.ISO_8859_1)
            .contains(lines.replace("|", "\r\n")));
  }

  @Test
  void omePositionsAreSeriesThatEachKeepTheirOwnXml() throws IOException {
    ImageSource source = ImageFormats.open(file(InstrumentFiles.omePositions()));
    assertEquals(2, source.seriesCount());
    Path saved = PixelValues.save(source.read(1), folder.resolve("out.ome.tif"));
    LazyImage again = ImageFormats.read(saved);
    assertPlanes(again, 2, 2, 1, 1);
    assertEquals(List.of("a & β", ""), again.metadata.channelNames);
    String bytes = new String(Files.readAllBytes(saved), StandardCharsets.ISO_8859_1);
    assertTrue(
        bytes.contains("Instrument:1")
            && bytes.contains("Fluor=\"DAPI\"")
            && bytes.contains("Image:A2"));
    assertFalse(bytes.contains("Image:A1"));
  }

  @Test
  void anOmeSetOpensFromAnyOfItsFilesAndNamesWhatIsWrong() throws IOException {
    InstrumentFiles.writeOmeSet(folder);
    for (String name : List.of("c0.ome.tif", "c1.ome.tif", "all.companion.ome")) {
      assertPlanes(ImageFormats.read(folder.resolve(name)), 0, 2, 1, 1);
    }
    Path first = folder.resolve("c0.ome.tif");
    Path renamed = Files.move(folder.resolve("c1.ome.tif"), folder.resolve("renamed.tif"));
    assertPlanes(ImageFormats.read(renamed), 0, 2, 1, 1);
    assertRefused(first, "c1.ome.tif is missing");
    Files.copy(first, folder.resolve("c1.ome.tif"));
    assertRefused(first, "from another recording");
    Path xml = folder.resolve("all.companion.ome");
    Files.writeString(xml, Files.readString(xml).replace("\"c1.ome", "\"../c1.ome"));
    assertRefused(first, "not in its folder");
    Files.writeString(xml, "<OME><Image>");
    assertRefused(first, "needs all.companion.ome, which is corrupt");
    Files.delete(xml);
    assertRefused(first, "all.companion.ome, which is missing");
  }

  @Test
  void xmlHasLimits() throws IOException {
    String image = InstrumentFiles.omeImage("a", "<TiffData/>");
    IntFunction<byte[]> nested =
        depth ->
            new TiffBuilder()
                .pages(0)
                .text(
                    270,
                    InstrumentFiles.ome(
                        "", image + "<a>".repeat(depth - 1) + "</a>".repeat(depth - 1)))
                .pages(1)
                .build();
    assertPlanes(read(nested.apply(XmlElement.MOST_DEPTH)), 0, 2, 1, 1);
    assertRefused(file(nested.apply(XmlElement.MOST_DEPTH + 1)), "XML that nests");
    assertRefused(
        file(
            InstrumentFiles.withText(
                270, "<!DOCTYPE OME [<!ENTITY a \"b\">]>" + InstrumentFiles.ome("", image))),
        "DTD");
    try (var large = new RandomAccessFile(folder.resolve("large.companion.ome").toFile(), "rw")) {
      large.writeBytes(InstrumentFiles.ome("", image));
      large.setLength(XmlElement.MOST_BYTES + 1L);
    }
    assertRefused(folder.resolve("large.companion.ome"), "XML of over 128 MB");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7})
  void losslessJpegAloneAndInATiff(int predictor) throws IOException {
    byte[] jpeg = InstrumentFiles.losslessJpeg(predictor);
    assertPlanes(read(jpeg), 7, 1, 1, 1);
    assertPlanes(read(new TiffBuilder().page(jpeg).numbers(259, 7).build()), 7, 1, 1, 1);
    assertRefused(file(Arrays.copyOf(jpeg, jpeg.length - 5)), "truncated");
  }

  @Test
  void aMaskCountsByItsLooksWhereItsValuesWouldMarkMostOfIt() throws IOException {
    byte[] oneLight = {0x7c, -4, -4, -4};
    byte[] oneDark = {-128, 0, 0, 0};
    int[] redThenBlack = {65535, 0, 0, 0, 0, 0};
    for (TiffBuilder tiff :
        List.of(
            new TiffBuilder().page(oneLight).numbers(258, 1).numbers(262, 0),
            new TiffBuilder().page(oneDark).numbers(258, 1).numbers(262, 0),
            new TiffBuilder()
                .page(oneLight)
                .numbers(258, 1)
                .numbers(262, 3)
                .numbers(320, redThenBlack))) {
      LazyImage mask = MaskPolarity.resolve(read(tiff.build()));
      List<String> said = mask.metadata.notes;
      assertArrayEquals(Arrays.copyOf(new byte[] {-1}, 24), (byte[]) mask.plane(0));
      assertTrue(said.get(0).contains("use invert"), said.get(0));
    }
    // ImageJ's Create Mask and NumPy's booleans mean their values, however much they mark.
    for (String description : List.of("ImageJ=1.54p\n", "{\"shape\": [4, 6]}")) {
      byte[] tiff =
          new TiffBuilder()
              .page(oneLight)
              .numbers(258, 1)
              .numbers(262, 0)
              .text(270, description)
              .build();
      assertEquals(23, PixelValues.openMask(file(tiff)).getProcessor().getHistogram()[255]);
    }
  }
}
