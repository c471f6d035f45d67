package lacuna.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import lacuna.core.HeapGuard;
import lacuna.image.SampleType;

/** A file that is open for reading. Every read is checked against its length. */
public class BinaryFile implements Closeable {
  public final Path path;
  public final long length;
  public ByteOrder order = ByteOrder.BIG_ENDIAN;
  private final FileChannel channel;

  public BinaryFile(Path path) throws IOException {
    this.path = path;
    channel = FileChannel.open(path);
    length = channel.size();
  }

  /** Refuses a file that does not have so many bytes at an offset. */
  public final void require(long offset, long count) throws UnreadableFileException {
    if (offset < 0 || count < 0) {
      throw UnreadableFileException.corrupt("its header holds an impossible position");
    }
    if (count > length - offset) {
      throw UnreadableFileException.truncated(
          "it has "
              + length
              + " bytes, but its header promises "
              + Long.toUnsignedString(offset + count));
    }
  }

  public final ByteBuffer read(long offset, long count) throws IOException {
    require(offset, count);
    if (count > Integer.MAX_VALUE - 8) {
      throw UnreadableFileException.unsupported("has over 2 GB in one piece");
    }
    HeapGuard.require((double) count);
    ByteBuffer buffer = ByteBuffer.allocate((int) count).order(order);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, offset + buffer.position()) < 0) {
        throw UnreadableFileException.truncated("it shrank while it was read");
      }
    }
    buffer.rewind();
    return buffer;
  }

  /** Reads an array of samples that lie one after the other. */
  public final Object samples(long offset, SampleType type, int count) throws IOException {
    Object samples = type.allocate(count);
    for (int at = 0, batch; at < count; at += batch) {
      batch = Math.min(count - at, 1 << 16);
      ByteBuffer bytes = read(offset + (long) at * type.bytes(), (long) batch * type.bytes());
      System.arraycopy(type.fromBytes(bytes), 0, samples, at, batch);
    }
    return samples;
  }

  /** Returns an unbuffered stream of a part of the file. */
  public final InputStream stream(long offset, long count) {
    return new InputStream() {
      private long done;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] target, int at, int wanted) throws IOException {
        if (done == count) {
          return -1;
        }
        ByteBuffer window = ByteBuffer.wrap(target, at, (int) Math.min(wanted, count - done));
        int got = channel.read(window, offset + done);
        done += Math.max(0, got);
        return got;
      }
    };
  }

  /** Returns the text in some bytes, up to the first zero. Writers use UTF-8 or Latin-1. */
  public static String text(ByteBuffer buffer, int from, int most) {
    int end = from;
    while (end < buffer.limit() && end - from < most && buffer.get(end) != 0) {
      end++;
    }
    byte[] bytes = new byte[end - from];
    ((ByteBuffer) buffer.duplicate().position(from)).get(bytes);
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, StandardCharsets.ISO_8859_1);
    }
  }

  @Override
  public final void close() throws IOException {
    channel.close();
  }
}
