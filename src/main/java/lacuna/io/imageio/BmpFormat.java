package lacuna.io.imageio;

import java.nio.file.Path;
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
    return start.startsWith("BM");
  }

  @Override
  public ImageSource open(Path file) {
    return ImageSource.of(
        file, () -> Pictures.toImage(Pictures.decode(name(), Pictures.bytes(file))));
  }
}
