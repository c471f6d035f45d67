package lacuna.job.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.CRC32;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import net.imglib2.Interval;

/**
 * A checksum of a job's inputs. A resumed run compares it with the stored one, to tell whether an
 * earlier result was made from the same inputs.
 */
public final class InputDigest {
  private final CRC32 sum = new CRC32();
  private long length;

  public InputDigest add(byte[] bytes) {
    return add(ByteBuffer.wrap(bytes));
  }

  private InputDigest add(ByteBuffer bytes) {
    length += bytes.remaining();
    sum.update(bytes);
    return this;
  }

  /** Adds an image's size and samples. */
  public InputDigest add(LazyImage image) {
    add(image.toString().getBytes(UTF_8));
    for (Interval part : image.blocks()) {
      SampleBlock block = image.read(part);
      add(image.type.toBytes(block.array, block.size(), ByteOrder.LITTLE_ENDIAN));
    }
    return this;
  }

  /** Adds a file's contents. Its name and its date do not count, so a copy is the same input. */
  public InputDigest add(Path file) throws IOException {
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        add(ByteBuffer.wrap(buffer, 0, count));
      }
    }
    return this;
  }

  /** Returns the checksum as a word that no spreadsheet takes for a number. */
  @Override
  public String toString() {
    return String.format(Locale.ROOT, "x%08x-%x", sum.getValue(), length);
  }
}
