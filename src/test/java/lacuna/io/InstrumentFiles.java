package lacuna.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;

/** Small files in the dialects of instruments. A plane's number is its place in the order CZT. */
public final class InstrumentFiles {
  private InstrumentFiles() {}

  static byte[] scanImage(String settings, int... planes) {
    TiffBuilder tiff = new TiffBuilder().pages(planes[0]).text(305, settings);
    return tiff.pages(Arrays.copyOfRange(planes, 1, planes.length)).build();
  }

  /**
   * Two positions of two channels and two slices, with thumbnails and Zeiss's misplaced bit counts.
   */
  static byte[] lsm() {
    TiffBuilder tiff = new TiffBuilder();
    ByteBuffer colours =
        TiffBuilder.block(64)
            .putInt(64)
            .putInt(2)
            .putInt(2)
            .putInt(24)
            .putInt(32)
            .putInt(0)
            .putInt(0xff0000)
            .putInt(0x00ff00);
    colours
        .putInt(5)
        .put("DAPI\0".getBytes(StandardCharsets.US_ASCII))
        .putInt(4)
        .put("GFP\0".getBytes(StandardCharsets.US_ASCII));
    ByteBuffer info =
        TiffBuilder.block(300)
            .putInt(0x0400494c)
            .putInt(300)
            .putInt(16, 2)
            .putInt(24, 1)
            .putInt(264, 2);
    info.putDouble(40, 2e-7)
        .putDouble(48, 2e-7)
        .putDouble(56, 1.5e-6)
        .putInt(108, tiff.store(colours.array()));
    int bits = tiff.store(new byte[] {16, 0, 16, 0});
    for (int page = 0; page < 4; page++) {
      tiff.page(TiffBuilder.planes(2 * page), TiffBuilder.planes(2 * page + 1))
          .numbers(262, 2)
          .field(258, 3, 2, bits);
      tiff.bytes(34412, info.array()).preview().numbers(254, 1);
    }
    return tiff.build();
  }

  /** Three planes, two seconds apart, at a distance in z. */
  static byte[] metaMorph(int distance) {
    TiffBuilder tiff = new TiffBuilder().page(TiffBuilder.planes(0, 1, 2));
    ByteBuffer records = TiffBuilder.block(72);
    IntStream.range(0, 3)
        .forEach(
            n -> records.putInt(distance).putInt(2).putInt(2460000).putInt(2000 * n).putLong(0));
    int size = tiff.store(TiffBuilder.block(8).putInt(1).putInt(8).array());
    int unit = tiff.store(new byte[] {3, 0, 0, 0, 'u', 'm', 0});
    ByteBuffer settings = TiffBuilder.block(32);
    settings.asIntBuffer().put(new int[] {3, 1, 4, size, 5, size, 6, unit});
    return tiff.field(33629, 5, 3, tiff.store(records.array()))
        .field(33628, 4, 4, tiff.store(settings.array()))
        .build();
  }

  /** Three slices of one channel, and then those of the other. */
  static byte[] fluoView() {
    ByteBuffer header = TiffBuilder.block(1284);
    String[] names = {"X", "Y", "Z", "Ch"};
    int[] sizes = {TiffBuilder.WIDTH, TiffBuilder.HEIGHT, 3, 2};
    for (int axis = 0; axis < names.length; axis++) {
      int at = 284 + 100 * axis;
      header
          .put(at, names[axis].getBytes(StandardCharsets.US_ASCII))
          .putInt(at + 16, sizes[axis])
          .putDouble(at + 28, 0.5 * (axis + 1));
      header.put(at + 36, "µm".getBytes(StandardCharsets.ISO_8859_1));
    }
    return new TiffBuilder().pages(0).bytes(34361, header.array()).pages(2, 4, 1, 3, 5).build();
  }

  static byte[] olympusSis() {
    TiffBuilder tiff = new TiffBuilder();
    int part =
        tiff.store(
            TiffBuilder.block(112)
                .putShort(10, (short) -10)
                .putDouble(12, 4)
                .putDouble(20, 5)
                .array());
    ByteBuffer block =
        TiffBuilder.block(68)
            .put("SIS0".getBytes(StandardCharsets.US_ASCII))
            .putShort(58, (short) 1);
    return tiff.pages(0)
        .numbers(33560, tiff.store(block.putShort(60, (short) 1).putInt(64, part).array()))
        .preview()
        .build();
  }

  /** One plane that has a vendor's text in a field. */
  public static byte[] withText(int tag, String text) {
    return new TiffBuilder().pages(0).text(tag, text).build();
  }

  static String ome(String identity, String content) {
    return "<OME xmlns=\"http://www.openmicroscopy.org/Schemas/OME/2016-06\" UUID=\""
        + identity
        + "\">"
        + content
        + "</OME>";
  }

  /** An image of two channels. */
  static String omeImage(String name, String planes) {
    return """
        <Image ID="Image:%s" Name="%1$s"><Pixels ID="Pixels:%1$s" DimensionOrder="XYZCT" Type="uint16" SizeX="6" SizeY="4" \
        SizeC="2" SizeZ="1" SizeT="1" PhysicalSizeX="0.2"><Channel ID="Channel:%1$s:0" Name="a &amp; β" Fluor="DAPI"/>\
        <Channel ID="Channel:%1$s:1"/>%s</Pixels></Image>"""
        .formatted(name, planes);
  }

  /** Two stage positions of two channels, and a picture of the slide's label. */
  public static byte[] omePositions() {
    String images =
        omeImage("A1", "<TiffData PlaneCount=\"2\"/>")
            + omeImage("A2", "<TiffData IFD=\"2\" PlaneCount=\"2\"/>")
            + omeImage("label", "<TiffData IFD=\"4\"/>");
    return new TiffBuilder()
        .pages(0)
        .text(270, "\ufeff\n" + ome("", "<Instrument ID=\"Instrument:1\"/>" + images))
        .pages(1, 2, 3)
        .preview()
        .build();
  }

  /**
   * Writes an image whose channels are in c0.ome.tif and c1.ome.tif, and whose XML is in a third
   * file.
   */
  public static void writeOmeSet(Path folder) throws IOException {
    String planes = "";
    for (int c = 0; c < 2; c++) {
      planes +=
          "<TiffData FirstC=\"%d\" IFD=\"0\"><UUID FileName=\"c%1$d.ome.tif\">urn:%1$d</UUID></TiffData>"
              .formatted(c);
      String reference =
          ome("urn:" + c, "<BinaryOnly MetadataFile=\"all.companion.ome\" UUID=\"urn:all\"/>");
      Files.write(
          folder.resolve("c" + c + ".ome.tif"),
          new TiffBuilder().pages(c).text(270, reference).build());
    }
    Files.writeString(folder.resolve("all.companion.ome"), ome("urn:all", omeImage("set", planes)));
  }

  /** Encodes plane 7 by annex H of ITU-T T.81, with a restart after every two rows. */
  static byte[] losslessJpeg(int predictor) {
    int width = TiffBuilder.WIDTH;
    HexFormat hex = HexFormat.of();
    // Each category of difference has its own number as its code, in eight bits.
    StringBuilder out =
        new StringBuilder(
            "ffd8ffc3000b100004000601011100ffc4002400" + "00".repeat(7) + "11" + "00".repeat(8));
    IntStream.rangeClosed(0, 16).forEach(category -> out.append(hex.toHexDigits((byte) category)));
    out.append("ffdd0004000cffda0008010100" + hex.toHexDigits((byte) predictor) + "0000");
    for (int part = 0; part < 2; part++) {
      StringBuilder bits = new StringBuilder();
      for (int i = 0; i < 2 * width; i++) {
        int value = TiffBuilder.value(7, 2 * width * part + i);
        int a = value - 1;
        int b = value - width;
        int c = b - 1;
        int[] guesses = {
          0, a, b, c, a + b - c, a + ((b - c) >> 1), b + ((a - c) >> 1), (a + b) / 2
        };
        int difference =
            value - (i == 0 ? 32768 : i < width ? a : i == width ? b : guesses[predictor]);
        int category = 32 - Integer.numberOfLeadingZeros(Math.abs(difference));
        int extra = (difference < 0 ? difference - 1 : difference) & ((1 << category) - 1);
        bits.append(Integer.toBinaryString(((256 | category) << category) | extra).substring(1));
      }
      bits.append("1".repeat(-bits.length() & 7));
      for (int at = 0; at < bits.length(); at += 8) {
        out.append(
            hex.toHexDigits((byte) Integer.parseInt(bits, at, at + 8, 2)).replace("ff", "ff00"));
      }
      out.append(part == 0 ? "ffd0" : "ffd9");
    }
    return hex.parseHex(out);
  }
}
