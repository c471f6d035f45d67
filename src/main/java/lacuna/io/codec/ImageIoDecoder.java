package lacuna.io.codec;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import lacuna.io.UnreadableFileException;

/** Runs one of the JDK's own image readers, whatever plugins of ImageIO are installed. */
public final class ImageIoDecoder {
  /** Work with a reader that has its input. */
  public interface Task<T> {
    T run(ImageReader reader) throws IOException;
  }

  private ImageIoDecoder() {}

  /**
   * Decodes some bytes. A reader pads data that ends early and only warns, so a warning refuses.
   */
  public static <T> T run(String format, byte[] bytes, Task<T> task) throws IOException {
    ImageReader reader = reader(format);
    List<String> warnings = new ArrayList<>();
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
      reader.setInput(in, false, !format.equals("GIF"));
      reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
      T result = task.run(reader);
      if (!warnings.isEmpty() && !format.equals("PNG")) {
        throw new IOException(warnings.get(0));
      }
      return result;
    } catch (UnreadableFileException e) {
      throw e;
    } catch (IOException e) {
      String cause = e.getMessage() == null ? "it ends early" : e.getMessage();
      throw new UnreadableFileException(
          "is truncated or corrupt (" + cause + "). Copy or save it again.");
    } finally {
      reader.dispose();
    }
  }

  private static ImageReader reader(String format) {
    Iterator<ImageReader> readers = ImageIO.getImageReadersByFormatName(format);
    ImageReader reader = readers.next();
    while (!reader.getClass().getName().startsWith("com.sun.imageio.") && readers.hasNext()) {
      reader = readers.next();
    }
    return reader;
  }
}
