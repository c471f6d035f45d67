package lacuna.io.tiff;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lacuna.io.UnreadableFileException;

/** An open TIFF or BigTIFF. Every read is checked against the length of the file. */
public final class TiffFile implements Closeable {
  public final Path path;
  final ByteOrder order;
  final boolean big;
  final long length;
  private final FileChannel channel;

  /** Opens a file whose first bytes have passed {@link #isTiff}. */
  public TiffFile(Path path, byte[] magic) throws IOException {
    this.path = path;
    order = magic[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    big = magic[2] + magic[3] == 43;
    channel = FileChannel.open(path);
    length = channel.size();
  }

  public static boolean isTiff(byte[] magic) {
    boolean little = magic[0] == 'I' && magic[1] == 'I' && magic[3] == 0;
    boolean motorola = magic[0] == 'M' && magic[1] == 'M' && magic[2] == 0;
    int version = magic[2] + magic[3];
    return (little || motorola) && (version == 42 || version == 43);
  }

  TiffDirectory first() throws IOException {
    return new TiffDirectory(this, word(read(big ? 8 : 4, big ? 8 : 4)), 0);
  }

  /** Returns the whole chain of directories. */
  List<TiffDirectory> directories() throws IOException {
    List<TiffDirectory> all = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    TiffDirectory directory = first();
    all.add(directory);
    while (directory.next != 0) {
      if (!seen.add(directory.next)) {
        throw UnreadableFileException.corrupt("its pages form a loop");
      }
      directory = new TiffDirectory(this, directory.next, all.size());
      all.add(directory);
    }
    return all;
  }

  /** Takes an offset or a count, which has 8 bytes in BigTIFF and 4 otherwise. */
  long word(ByteBuffer buffer) {
    return big ? buffer.getLong() : Integer.toUnsignedLong(buffer.getInt());
  }

  void require(long offset, long count) throws UnreadableFileException {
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

  ByteBuffer read(long offset, long count) throws IOException {
    require(offset, count);
    if (count > 1 << 30) {
      throw UnreadableFileException.corrupt("its header claims a field of " + count + " bytes");
    }
    ByteBuffer buffer = ByteBuffer.allocate((int) count).order(order);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, offset + buffer.position()) < 0) {
        throw UnreadableFileException.truncated("it shrank while it was read");
      }
    }
    buffer.rewind();
    return buffer;
  }

  /** Returns an unbuffered stream of a stretch of the file. */
  InputStream stream(long offset, long count) {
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

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
