package lacuna.io.tiff;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Set;
import lacuna.image.LazyImage;

/** One image of a TIFF, whose pixels are not read yet. */
interface SeriesReader {
  LazyImage read() throws IOException;

  /** Returns the other files that hold its pages or its description. */
  default Set<Path> files() {
    return Collections.emptySet();
  }
}
