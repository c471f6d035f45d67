package lacuna.io;

import static java.awt.image.BufferedImage.TYPE_3BYTE_BGR;
import static java.awt.image.BufferedImage.TYPE_4BYTE_ABGR;
import static java.awt.image.BufferedImage.TYPE_BYTE_BINARY;
import static java.awt.image.BufferedImage.TYPE_BYTE_GRAY;
import static java.awt.image.BufferedImage.TYPE_BYTE_INDEXED;
import static java.awt.image.BufferedImage.TYPE_USHORT_GRAY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.io.RoiEncoder;
import ij.process.ImageProcessor;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import lacuna.image.LazyImage;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.ops.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that the JDK writes, whole and damaged. */
class FormatsTest {
  private static final Map<String, Integer> TYPES =
      Map.of(
          "grey",
          TYPE_BYTE_GRAY,
          "short",
          TYPE_USHORT_GRAY,
          "rgb",
          TYPE_3BYTE_BGR,
          "rgba",
          TYPE_4BYTE_ABGR,
          "bit",
          TYPE_BYTE_BINARY,
          "palette",
          TYPE_BYTE_INDEXED);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "png,grey,",
    "png,short,",
    "png,rgb,",
    "png,rgba,",
    "png,bit,",
    "png,palette,",
    "bmp,grey,",
    "bmp,rgb,",
    "bmp,bit,",
    "bmp,palette,",
    "tif,grey,LZW",
    "tif,short,LZW",
    "tif,rgb,LZW",
    "tif,short,Deflate",
    "tif,rgb,ZLib",
    "tif,grey,PackBits",
    "tif,rgba,PackBits",
    "tif,palette,LZW",
    "tif,bit,PackBits",
    "gif,palette,"
  })
  void readsTheStoredValues(String format, String type, String compression) throws IOException {
    BufferedImage image = noise(type, 130);
    for (boolean tiled : new boolean[] {false, format.equals("tif")}) {
      ImagePlus picture = PixelValues.open(write(image, format, compression, tiled));
      DoubleStream.Builder expected = DoubleStream.builder();
      int bands = image.getRaster().getNumBands();
      DoubleStream.of(1, 1, bands, 130, 131).forEach(expected);
      for (int band = 0; band < bands; band++) {
        for (int value : image.getRaster().getSamples(0, 0, 131, 130, band, (int[]) null)) {
          expected.add(type.equals("bit") ? 255 * value : value);
        }
      }
      assertArrayEquals(expected.build().toArray(), PixelValues.of(picture));
      assertEquals(type.equals("palette"), picture.getType() == ImagePlus.COLOR_256);
      assertEquals(type.equals("rgba"), ImagePlusImages.of(picture).metadata.transparent);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"CCITT RLE", "CCITT T.4", "CCITT T.6"})
  void readsTheFaxCodes(String code) throws IOException {
    BufferedImage image = noise("bit", 130);
    ImageProcessor read = PixelValues.open(write(image, "tif", code, false)).getProcessor();
    // The JDK stores white as zero in these, which the LUT says.
    assertTrue(read.isInvertedLut());
    for (int i = 0; i < read.getPixelCount(); i++) {
      assertEquals(255 * image.getRaster().getSample(i % 131, i / 131, 0), 255 - read.get(i));
    }
  }

  @Test
  void refusesADamagedFax() throws IOException {
    Path file = write(noise("bit", 130), "tif", "CCITT T.6", false);
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, bytes.length - 400, bytes.length, (byte) 0);
    Files.write(file, bytes);
    assertThrows(BadInputException.class, () -> ImageFormats.read(file).inMemory());
  }

  @Test
  void readsGreyJpegWithoutAGammaCurve() throws IOException {
    BufferedImage image = new BufferedImage(16, 16, TYPE_BYTE_GRAY);
    image
        .getRaster()
        .setSamples(0, 0, 16, 16, 0, DoubleStream.generate(() -> 60).limit(256).toArray());
    assertEquals(60, PixelValues.open(write(image, "jpg", null, false)).getProcessor().get(5));
  }

  @Test
  void takesAMaskByItsGreysWhateverThePalettesOrder() throws IOException {
    byte[] whiteFirst = {-1, 0};
    var palette = new IndexColorModel(1, 2, whiteFirst, whiteFirst, whiteFirst);
    BufferedImage image = new BufferedImage(2, 1, TYPE_BYTE_BINARY, palette);
    image.setRGB(0, 0, 2, 1, new int[] {0xff000000, 0xffffffff}, 0, 2);
    ImagePlus mask = PixelValues.openMask(write(image, "png", null, false));
    assertArrayEquals(new byte[] {0, -1}, (byte[]) mask.getProcessor().getPixels());
  }

  @Test
  void aMaskMayBeMarksOnATransparentLayer() throws IOException {
    BufferedImage layer = new BufferedImage(3, 1, TYPE_4BYTE_ABGR);
    layer.setRGB(0, 0, 3, 1, new int[] {0x00ffffff, 0xff000000, 0}, 0, 3);
    assertArrayEquals(
        new double[] {1, 1, 1, 1, 3, 0, 255, 0},
        PixelValues.of(PixelValues.openMask(write(layer, "png", null, false))));
  }

  @Test
  void dropsOpaqueAlphaAndRefusesAMaskThatIsOnlyPartlyTransparent() throws IOException {
    BufferedImage image = new BufferedImage(1, 1, TYPE_4BYTE_ABGR);
    image.setRGB(0, 0, 0x80102030);
    Path clear = write(image, "png", null, false);
    assertTrue(
        assertThrows(BadInputException.class, () -> PixelValues.openMask(clear))
            .getMessage()
            .contains("transparent"));
    image.setRGB(0, 0, 0xff102030);
    assertArrayEquals(
        new double[] {1, 1, 3, 1, 1, 16, 32, 48},
        PixelValues.of(PixelValues.openMask(write(image, "png", null, false))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "bmp", "jpg", "gif", "tif", "stack"})
  void refusesAFileThatIsCutShort(String format) throws IOException {
    Path file =
        format.equals("stack")
            ? stack()
            : write(noise("rgb", 30), format, format.equals("tif") ? "LZW" : null, false);
    byte[] whole = Files.readAllBytes(file);
    // The last bytes of a PNG or a JPEG hold no pixels.
    for (int length = 0; length < whole.length - 24; length += 1 + length / 8) {
      Files.write(file, Arrays.copyOf(whole, length));
      String message =
          assertThrows(BadInputException.class, () -> ImageFormats.read(file), "at " + length)
              .getMessage();
      assertTrue(message.contains("truncated"), message);
    }
  }

  @ParameterizedTest
  @CsvSource({"2000000000,2000000000,corrupt", "40000,40000,corrupt", "0,5,corrupt"})
  void refusesAnAbsurdSizeWithoutAllocatingIt(int width, int height, String words)
      throws IOException {
    Path file = stack();
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
    Files.write(file, bytes.putInt(18, width).putInt(30, height).array());
    String message =
        assertThrows(BadInputException.class, () -> ImageFormats.read(file)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "gif"})
  void anAnimationHasAllItsFrames(String format) throws IOException {
    LazyImage film = ImageFormats.read(Files.write(folder.resolve("film"), animation(format)));
    assertArrayEquals(new double[] {2, 1, 1, 1, 2, 10, 20, 30, 20}, PixelValues.of(film));
  }

  /** Returns a film of two greys, whose second frame covers only the first pixel. */
  static byte[] animation(String format) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[][] frames = {{10, 20}, {30}};
    if (format.equals("gif")) {
      ImageWriter writer = ImageIO.getImageWritersBySuffix(format).next();
      try (ImageOutputStream out = ImageIO.createImageOutputStream(bytes)) {
        writer.setOutput(out);
        writer.prepareWriteSequence(null);
        for (byte[] frame : frames) {
          BufferedImage picture = new BufferedImage(frame.length, 1, TYPE_BYTE_GRAY);
          picture.getRaster().setDataElements(0, 0, frame.length, 1, frame);
          writer.writeToSequence(new IIOImage(picture, null, null), null);
        }
        writer.endWriteSequence();
      }
      return bytes.toByteArray();
    }
    bytes.write("\u0089PNG\r\n\u001a\n".getBytes(StandardCharsets.ISO_8859_1));
    chunk(bytes, "IHDR", ByteBuffer.allocate(13).putInt(2).putInt(1).put((byte) 8).array());
    chunk(bytes, "acTL", ByteBuffer.allocate(8).putInt(2).array());
    for (int n = 0; n < 2; n++) {
      chunk(
          bytes,
          "fcTL",
          ByteBuffer.allocate(26).putInt(n).putInt(frames[n].length).putInt(1).array());
      ByteArrayOutputStream data = new ByteArrayOutputStream();
      data.write(new byte[] {0, 0, 0, 2}, 0, 4 * n);
      try (OutputStream row = new DeflaterOutputStream(data)) {
        row.write(0);
        row.write(frames[n]);
      }
      chunk(bytes, n == 0 ? "IDAT" : "fdAT", data.toByteArray());
    }
    return bytes.toByteArray();
  }

  private static void chunk(OutputStream out, String type, byte[] data) throws IOException {
    ByteBuffer chunk =
        ByteBuffer.allocate(data.length + 12)
            .putInt(data.length)
            .put(type.getBytes(StandardCharsets.US_ASCII))
            .put(data);
    CRC32 crc = new CRC32();
    crc.update(chunk.array(), 4, data.length + 4);
    out.write(chunk.putInt((int) crc.getValue()).array());
  }

  @Test
  void refusesARoiThatIsCutShort() throws IOException {
    byte[] whole =
        RoiEncoder.saveAsByteArray(
            new PolygonRoi(new int[] {1, 9, 5}, new int[] {1, 2, 8}, 3, Roi.POLYGON));
    Path file = Files.write(folder.resolve("a.roi"), whole);
    assertEquals(3, RoiFiles.read(file).get(0).getPolygon().npoints);
    for (int length : new int[] {10, 66, 90}) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertTrue(
          assertThrows(BadInputException.class, () -> RoiFiles.read(file))
              .getMessage()
              .contains("a.roi"));
    }
  }

  private Path stack() throws IOException {
    return PixelValues.save(
        IJ.createImage("", "16-bit ramp", 20, 20, 4), folder.resolve("stack.tif"));
  }

  static BufferedImage noise(String type, int height) {
    BufferedImage image = new BufferedImage(height + 1, height, TYPES.get(type));
    int count = image.getWidth() * height * image.getRaster().getNumBands();
    int levels = 1 << image.getSampleModel().getSampleSize(0);
    int[] samples = new Random(0).ints(count, 0, levels).toArray();
    Arrays.fill(samples, 0, count / 3, 1);
    image.getRaster().setPixels(0, 0, image.getWidth(), height, samples);
    return image;
  }

  private Path write(BufferedImage image, String format, String compression, boolean tiled)
      throws IOException {
    return write(folder, image, format, compression, tiled);
  }

  static Path write(
      Path folder, BufferedImage image, String format, String compression, boolean tiled)
      throws IOException {
    ImageWriter writer =
        format.equals("tif") ? jdkTiffWriter() : ImageIO.getImageWritersBySuffix(format).next();
    ImageWriteParam settings = writer.getDefaultWriteParam();
    if (compression != null) {
      settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      settings.setCompressionType(compression);
    }
    if (tiled) {
      settings.setTilingMode(ImageWriteParam.MODE_EXPLICIT);
      settings.setTiling(112, 96, 0, 0);
    }
    Path file = folder.resolve("image." + format);
    Files.deleteIfExists(file);
    try (ImageOutputStream out = ImageIO.createImageOutputStream(file.toFile())) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), settings);
    }
    return file;
  }

  private static ImageWriter jdkTiffWriter() {
    for (var writers = ImageIO.getImageWritersBySuffix("tif"); ; ) {
      ImageWriter writer = writers.next();
      if (writer.getClass().getName().startsWith("com.sun.")) {
        return writer;
      }
    }
  }
}
