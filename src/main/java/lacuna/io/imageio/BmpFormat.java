package lacuna.io.imageio;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;

/** Windows bitmaps. */
public final class BmpFormat implements ImageFormat {
  @Override
  public String name() {
    return "BMP";
  }

  @Override
  public List<String> extensions() {
    return Collections.singletonList("bmp");
  }

  @Override
  public boolean recognises(String start, Path file) {
    // Two letters could be chance, so the size of the second header must be a known one too.
    return start.startsWith("BM")
        && (start.length() < 16
            || (start.charAt(15) == 0
                && Arrays.asList(12, 16, 40, 52, 56, 64, 108, 124)
                    .contains((int) start.charAt(14))));
  }

  @Override
  public ImageSource open(Path file) {
    return ImageSource.of(
        file,
        () ->
            BufferedImagePlanes.toImage(
                BufferedImagePlanes.decode(name(), BufferedImagePlanes.bytes(file))));
  }
}
