package lacuna.io;

import ij.ImagePlus;
import ij.gui.OvalRoi;
import ij.gui.Overlay;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.ops.BadInputException;

/**
 * Any bytes must give an image that can be written again, or a refusal. Jazzer calls {@link
 * #fuzzerTestOneInput} (src/build/fuzz.sh), and {@link #main} tries seeded changes to valid files.
 */
public final class ParserFuzzer {
  private static final Path FOLDER =
      Path.of(System.getProperty("lacuna.fuzzFolder", "target/fuzz/scratch"));
  private static final int[] EXTREMES = {
    0, 1, -1, 2, 255, 256, 4096, 65535, 1 << 20, Integer.MAX_VALUE, Integer.MIN_VALUE
  };
  private static int images;

  private ParserFuzzer() {}

  /** Bytes that start with a brace are a Zarr array: its metadata, a zero, and its one chunk. */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    Path store = Files.createDirectories(FOLDER.resolve("in.zarr"));
    int end = new String(bytes, StandardCharsets.ISO_8859_1).indexOf('\0');
    boolean zarr = end > 0 && bytes[0] == '{';
    Path file =
        Files.write(
            zarr ? store.resolve(".zarray") : FOLDER.resolve("in.mrc"),
            zarr ? Arrays.copyOf(bytes, end) : bytes);
    if (zarr) {
      Files.write(store.resolve("0.0"), Arrays.copyOfRange(bytes, end + 1, bytes.length));
    }
    try {
      ImageSource source = ImageFormats.open(zarr ? store : file);
      LazyImage read = source.read(source.seriesCount() - 1);
      images++;

      String own =
          zarr
              ? "tif"
              : bytes[0] == 'S'
                  ? "fits"
                  : bytes[0] == 'I' ? "ome.tif" : bytes[1] == 'P' ? "png" : "mrc";
      if ((long) read.width() * read.height() * read.planeCount() < 1 << 16) {
        ImagePlusImages.toImagePlus(read);
        for (String extension : List.of("tif", own)) {
          Path output = FOLDER.resolve("out." + extension);
          ImageSink sink =
              ImageFormats.forOutput(output, read).sink(read, output, part -> true, note -> {});
          // Making a sink lays out its headers. Writing waits for the disk, so only some are
          // written.
          if (Arrays.hashCode(bytes) % 16 == 0) {
            sink.writeAll();
          }
        }
      }
    } catch (BadInputException e) {
      if (e.getMessage().contains("Exception") || e.getMessage().contains(": null")) {
        throw new AssertionError("The refusal names no cause", e);
      }
    }
  }

  /** With a folder, writes the valid files there. With a number, tries so many changes to each. */
  public static void main(String[] args) throws IOException {
    List<byte[]> seeds = seeds();
    Random random = new Random(1);
    for (int n = 0; n < seeds.size(); n++) {
      int before = images;
      fuzzerTestOneInput(seeds.get(n));
      if (images == before) {
        throw new AssertionError("Seed " + n + " is refused");
      } else if (!args[0].matches("\\d+")) {
        Files.write(Path.of(args[0], "seed" + n), seeds.get(n));
        continue;
      }
      for (int trial = Integer.parseInt(args[0]); trial > 0; trial--) {
        fuzzerTestOneInput(change(seeds.get(n), random));
      }
    }
    System.out.println(seeds.size() + " " + images);
  }

  private static byte[] change(byte[] seed, Random random) {
    ByteBuffer bytes =
        ByteBuffer.wrap(seed.clone())
            .order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      int at = random.nextInt(Math.min(seed.length - 4, random.nextBoolean() ? 500 : seed.length));
      switch (random.nextInt(3)) {
        case 0 -> bytes.put(at, (byte) random.nextInt());
        case 1 -> bytes.put(at, (byte) ('0' + random.nextInt(10)));
        default -> bytes.putInt(at & ~1, EXTREMES[random.nextInt(EXTREMES.length)]);
      }
    }
    return Arrays.copyOf(
        bytes.array(), random.nextInt(10) == 0 ? random.nextInt(seed.length) : seed.length);
  }

  private static List<byte[]> seeds() throws IOException {
    String shape = "{\"shape\": [4, 3, 2], \"axes\": \"YXC\"}";
    List<byte[]> seeds =
        new ArrayList<>(
            List.of(
                InstrumentFiles.lsm(),
                InstrumentFiles.metaMorph(1),
                InstrumentFiles.fluoView(),
                InstrumentFiles.olympusSis(),
                InstrumentFiles.omePositions(),
                InstrumentFiles.losslessJpeg(4),
                InstrumentFiles.scanImage(
                    "SI.hChannels.channelSave = [1;2]\nSI.hStackManager.numSlices = 2", 0, 1, 2, 3),
                InstrumentFiles.withText(34118, "Image Pixel Size = 2.5 nm"),
                InstrumentFiles.withText(270, shape),
                new TiffBuilder().page(InstrumentFiles.losslessJpeg(1)).numbers(259, 7).build()));
    for (String extension : List.of("tif", "ome.tif", "fits", "mrc", "png")) {
      ImagePlus image =
          ImagePlusImages.toImagePlus(
              OutputFormatsTest.noise(
                  SampleType.UINT16,
                  extension.endsWith("tif") ? 2 : 1,
                  extension.equals("png") ? 1 : 2,
                  1));
      image.setOverlay(new Overlay(new OvalRoi(1, 1, 2, 2)));
      seeds.add(
          Files.readAllBytes(
              PixelValues.save(
                  image, Files.createDirectories(FOLDER).resolve("seed." + extension))));
    }
    for (String kind :
        List.of(
            "tif/CCITT RLE",
            "tif/CCITT T.4",
            "tif/CCITT T.6",
            "tif/LZW",
            "tif/PackBits",
            "tif/JPEG",
            "jpg/",
            "gif/",
            "bmp/")) {
      String[] parts = kind.split("/");
      BufferedImage picture = FormatsTest.noise(kind.contains("CCITT") ? "bit" : "rgb", 12);
      seeds.add(
          Files.readAllBytes(
              FormatsTest.write(
                  FOLDER, picture, parts[0], parts.length > 1 ? parts[1] : null, false)));
    }
    seeds.add(FormatsTest.animation("png"));
    seeds.add(FormatsTest.animation("gif"));
    String array =
        """
        {"zarr_format": 2, "shape": [2, 3], "chunks": [2, 3], "dtype": "<u2", "order": "F", "fill_value": "0",
         "filters": [{"id": "delta", "dtype": "<u2"}, {"id": "shuffle", "elementsize": 2}], "compressor": {"id": "lz4"}}""";
    seeds.add((array + "\0\u000c\0\0\0\u00c0abcdefghijkl").getBytes(StandardCharsets.ISO_8859_1));
    return seeds;
  }
}
