package lacuna.io.imageio;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import javax.imageio.ImageReader;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.UnreadableFileException;
import lacuna.io.codec.ImageIoDecoder;
import org.w3c.dom.NodeList;

/** GIF, a still or an animation. */
public final class GifFormat implements ImageFormat {
  @Override
  public String name() {
    return "GIF";
  }

  @Override
  public List<String> extensions() {
    return Collections.singletonList("gif");
  }

  @Override
  public boolean recognises(String start, Path file) {
    return start.startsWith("GIF8");
  }

  @Override
  public ImageSource open(Path file) throws IOException {
    byte[] bytes = BufferedImagePlanes.bytes(file);
    requireTrailer(bytes);
    return ImageSource.of(
        file, () -> ImageIoDecoder.run(name(), bytes, reader -> read(reader, bytes)));
  }

  /**
   * Follows the blocks to the end, since the JDK takes a file that is cut short for a shorter film.
   */
  private static void requireTrailer(byte[] bytes) throws UnreadableFileException {
    long at = bytes.length > 13 ? 13 + paletteBytes(bytes[10]) : bytes.length;
    while (at + 10 < bytes.length && bytes[(int) at] != ';') {
      at += bytes[(int) at] == ',' ? 11 + paletteBytes(bytes[(int) at + 9]) : 2;
      while (at < bytes.length && bytes[(int) at] != 0) {
        at += 1 + (bytes[(int) at] & 0xff);
      }
      at++;
    }
    if (at >= bytes.length) {
      throw UnreadableFileException.truncated("it lacks its end");
    }
  }

  private static int paletteBytes(byte flags) {
    return flags < 0 ? 6 << (flags & 7) : 0;
  }

  private static LazyImage read(ImageReader reader, byte[] bytes) throws IOException {
    int count = reader.getNumImages(true);
    if (count < 2) {
      return BufferedImagePlanes.toImage(BufferedImagePlanes.decode(reader, 0, bytes.length));
    }
    ByteBuffer screen = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    BufferedImagePlanes.requireSize(screen.getChar(6), screen.getChar(8), bytes.length);
    AnimationCanvas canvas =
        new AnimationCanvas(screen.getChar(6), screen.getChar(8), SampleType.UINT8, count);
    for (int i = 0; i < count; i++) {
      String disposal = attribute(reader, i, "GraphicControlExtension", "disposalMethod");
      canvas.add(
          BufferedImagePlanes.decode(reader, i, bytes.length),
          Integer.parseInt(attribute(reader, i, "ImageDescriptor", "imageLeftPosition")),
          Integer.parseInt(attribute(reader, i, "ImageDescriptor", "imageTopPosition")),
          true,
          disposal.equals("restoreToPrevious")
              ? AnimationCanvas.Disposal.RESTORE
              : disposal.equals("restoreToBackgroundColor")
                  ? AnimationCanvas.Disposal.CLEAR
                  : AnimationCanvas.Disposal.KEEP);
    }
    return canvas.build(
        Integer.parseInt("0" + attribute(reader, 0, "GraphicControlExtension", "delayTime"))
            / 100.0);
  }

  private static String attribute(ImageReader reader, int frame, String element, String name)
      throws IOException {
    IIOMetadata metadata = reader.getImageMetadata(frame);
    IIOMetadataNode root =
        (IIOMetadataNode) metadata.getAsTree(metadata.getNativeMetadataFormatName());
    NodeList found = root.getElementsByTagName(element);
    return found.getLength() == 0 ? "" : ((IIOMetadataNode) found.item(0)).getAttribute(name);
  }
}
