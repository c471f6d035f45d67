package lacuna.io.imageio;

import ij.util.Tools;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.WritableRaster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import lacuna.core.HeapGuard;
import lacuna.image.ImageMetadata;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleType;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.RecordProperties;
import lacuna.io.StoredSamples;
import lacuna.io.UnreadableFileException;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/** PNG, and its animations (APNG). An output has its provenance and its scale in text chunks. */
public final class PngFormat implements ImageFormat {

  private static final String PIXEL_SIZE = "Lacuna pixel size";

  /** After a keyword: its end, no compression, no language and no translation. */
  private static final String PLAIN_TEXT = "\0\0\0\0\0";

  @Override
  public String name() {
    return "PNG";
  }

  @Override
  public List<String> extensions() {
    return Arrays.asList("png", "apng");
  }

  @Override
  public boolean recognises(String start, Path file) {
    return start.startsWith(PngChunk.SIGNATURE);
  }

  @Override
  public ImageSource open(Path file) {
    return ImageSource.of(file, () -> read(BufferedImagePlanes.bytes(file)));
  }

  private LazyImage read(byte[] bytes) throws IOException {
    List<PngChunk> chunks = PngChunk.split(bytes);
    if (chunks.stream().anyMatch(chunk -> chunk.type.equals("acTL"))) {
      return animation(chunks, bytes.length);
    }
    LazyImage image = BufferedImagePlanes.toImage(BufferedImagePlanes.decode(name(), bytes));

    for (PngChunk chunk : chunks) {
      String[] entry =
          chunk.type.equals("iTXt")
              ? new String(chunk.data, StandardCharsets.UTF_8).split(PLAIN_TEXT, 2)
              : new String[0];
      if (entry.length == 2 && entry[0].startsWith(RecordProperties.PREFIX)) {
        image.metadata.properties.put(entry[0], entry[1]);
      } else if (entry.length == 2 && entry[0].equals(PIXEL_SIZE)) {
        String[] words = entry[1].split(" ", 3);
        LengthUnits.setVoxel(
            image.metadata, words[2], Tools.parseDouble(words[0]), Tools.parseDouble(words[1]), 0);
      }
    }
    RecordProperties.summary(image.metadata)
        .forEach((key, value) -> image.metadata.addInfo(key + " = " + value));
    return image;
  }

  /** Each frame has a control chunk and then its data, of which a PNG is made here to decode. */
  private LazyImage animation(List<PngChunk> chunks, int fileBytes) throws IOException {
    List<ByteBuffer> controls = new ArrayList<>();
    List<List<PngChunk>> frames = new ArrayList<>();
    List<PngChunk> shared = new ArrayList<>();
    int claimed = 0;
    for (PngChunk chunk : chunks) {
      if (chunk.type.equals("acTL")) {
        claimed = ByteBuffer.wrap(chunk.data).getInt();
      } else if (chunk.type.matches("PLTE|tRNS") && shared.size() < 2) {
        shared.add(chunk);
      } else if (chunk.type.equals("fcTL")) {
        byte[] header = chunks.get(0).data.clone();
        System.arraycopy(chunk.data, 4, header, 0, 8);
        controls.add(ByteBuffer.wrap(chunk.data));
        frames.add(new ArrayList<>(Collections.singleton(new PngChunk("IHDR", header))));
      } else if (chunk.type.matches("IDAT|fdAT") && !frames.isEmpty()) {
        byte[] data =
            Arrays.copyOfRange(chunk.data, chunk.type.equals("IDAT") ? 0 : 4, chunk.data.length);
        frames.get(frames.size() - 1).add(new PngChunk("IDAT", data));
      }
    }
    if (frames.isEmpty() || frames.size() != claimed) {
      throw UnreadableFileException.truncated(
          "its animation has " + frames.size() + " of its " + claimed + " frames");
    }
    ByteBuffer header = ByteBuffer.wrap(chunks.get(0).data);
    BufferedImagePlanes.requireSize(header.getInt(0), header.getInt(4), fileBytes);
    AnimationCanvas canvas =
        new AnimationCanvas(
            header.getInt(0),
            header.getInt(4),
            header.get(8) == 16 ? SampleType.UINT16 : SampleType.UINT8,
            claimed);
    for (int i = 0; i < claimed; i++) {
      ByteBuffer control = controls.get(i);
      frames.get(i).addAll(1, shared);
      BufferedImage frame = BufferedImagePlanes.decode(name(), PngChunk.join(frames.get(i)));
      canvas.add(
          frame,
          control.getInt(12),
          control.getInt(16),
          control.get(25) == 1,
          control.get(24) == 0
              ? AnimationCanvas.Disposal.KEEP
              : control.get(24) == 1
                  ? AnimationCanvas.Disposal.CLEAR
                  : AnimationCanvas.Disposal.RESTORE);
    }
    int perSecond = controls.get(0).getChar(22);
    return canvas.build(controls.get(0).getChar(20) / (perSecond == 0 ? 100.0 : perSecond));
  }

  @Override
  public List<String> outputExtensions() {
    return Collections.singletonList("png");
  }

  @Override
  public Optional<String> obstacle(LazyImage image) {
    if (image.type != SampleType.UINT8 && image.type != SampleType.UINT16) {
      return Optional.of("samples other than uint8 and uint16");
    } else if (image.slices() * image.frames() > 1) {
      return Optional.of("a stack");
    } else if (StoredSamples.isCalibrated(image.metadata)) {
      return Optional.of("a calibration of intensities");
    }
    int colours =
        image.channels() - (image.metadata.transparent && image.channels() % 2 == 0 ? 1 : 0);
    return colours == 1 || (colours == 3 && image.metadata.colour)
        ? Optional.empty()
        : Optional.of("channels other than red, green and blue");
  }

  @Override
  public int propertyBytes() {
    return 4 << 20; // By default, libpng refuses a chunk of over 8 MB.
  }

  @Override
  public ImageSink sink(
      LazyImage image, Path path, Predicate<Interval> changed, Consumer<String> log) {
    return new ImageSink() {
      @Override
      public int stages() {
        return 1;
      }

      @Override
      public int parts(int stage) {
        return 1;
      }

      @Override
      public void writePart(int stage, int part) throws IOException {
        HeapGuard.require(4.0 * Intervals.numElements(image) * image.type.bytes());
        Files.write(
            path,
            encode(image),
            StandardOpenOption.CREATE,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.DSYNC);
      }
    };
  }

  private static byte[] encode(LazyImage image) throws IOException {
    ByteArrayOutputStream encoded = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(encoded)) {
      ImageIO.write(picture(image), "png", stream);
    }
    List<PngChunk> chunks = PngChunk.split(encoded.toByteArray());
    Map<String, String> texts = new TreeMap<>(image.metadata.properties);
    texts.keySet().removeIf(key -> !key.matches("Lacuna\\.[!-~]{1,70}"));
    ImageMetadata scale = image.metadata;
    if (!scale.units[0].isEmpty()) {
      texts.put(PIXEL_SIZE, scale.voxelSize[0] + " " + scale.voxelSize[1] + " " + scale.units[0]);
    }
    texts.forEach(
        (key, text) ->
            chunks.add(
                1,
                new PngChunk("iTXt", (key + PLAIN_TEXT + text).getBytes(StandardCharsets.UTF_8))));
    double[] metres = LengthUnits.voxelMetres(scale);
    if (Arrays.stream(metres, 0, 2).allMatch(size -> size > 1e-9 && size < 1e-2)) {
      ByteBuffer density =
          ByteBuffer.allocate(9)
              .putInt((int) Math.round(1 / metres[0]))
              .putInt((int) Math.round(1 / metres[1]));
      chunks.add(1, new PngChunk("pHYs", density.put((byte) 1).array()));
    }
    return PngChunk.join(chunks);
  }

  private static BufferedImage picture(LazyImage image) {
    boolean alpha = image.channels() % 2 == 0;
    ColorModel model =
        image.metadata.palette != null
                && image.type == SampleType.UINT8
                && image.channels() == 1
                && (image.metadata.indexed
                    || BufferedImagePlanes.isInvertedLut(image.metadata.palette))
            ? image.metadata.palette
            : new ComponentColorModel(
                ColorSpace.getInstance(
                    image.channels() < 3 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
                alpha,
                false,
                alpha ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
                image.type == SampleType.UINT8 ? DataBuffer.TYPE_BYTE : DataBuffer.TYPE_USHORT);
    WritableRaster raster = model.createCompatibleWritableRaster(image.width(), image.height());
    int[] row = new int[image.width()];
    for (int band = 0; band < image.channels(); band++) {
      Object plane = image.sharedPlane(band);
      for (int y = 0; y < image.height(); y++) {
        int start = y * image.width();
        Arrays.setAll(row, x -> (int) image.type.get(plane, start + x));
        raster.setSamples(0, y, image.width(), 1, band, row);
      }
    }
    return new BufferedImage(model, raster, false, null);
  }
}
