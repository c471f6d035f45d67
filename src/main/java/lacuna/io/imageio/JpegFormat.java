package lacuna.io.imageio;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import lacuna.image.LazyImage;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.UnreadableFileException;
import lacuna.io.codec.JpegDecoder;

/** JPEG, lossy or lossless. */
public final class JpegFormat implements ImageFormat {
  @Override
  public String name() {
    return "JPEG";
  }

  @Override
  public List<String> extensions() {
    return Arrays.asList("jpg", "jpeg", "ljpg");
  }

  @Override
  public boolean recognises(String start, Path file) {
    return start.startsWith("\u00ff\u00d8\u00ff");
  }

  @Override
  public ImageSource open(Path file) {
    return ImageSource.of(file, () -> read(file));
  }

  private static LazyImage read(Path file) throws IOException {
    JpegDecoder jpeg = new JpegDecoder(new byte[0], BufferedImagePlanes.bytes(file));
    if (jpeg.components % 2 == 0) {
      throw UnreadableFileException.unsupported(
          jpeg.components == 4 ? "has CMYK colours" : "is a JPEG of two components");
    }
    return BufferedImagePlanes.toImage(jpeg.decode(jpeg.impliesYCbCr()), jpeg.precision);
  }
}
