package lacuna.io.tiff;

import java.io.IOException;
import java.util.List;

/** One program's conventions for what the pages of a TIFF mean. {@link TiffFormat} lists them. */
interface TiffDialect {
  /** Returns the file's images, or none if another program wrote it. */
  List<? extends SeriesReader> series(TiffFile file) throws IOException;
}
