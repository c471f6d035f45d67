package lacuna.io;

import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import lacuna.core.HeapGuard;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import net.imglib2.Interval;

/**
 * Reads bytes and uncompressed pixels from any position in a file, from any number of threads. The
 * file is open only during a read, so this object need not be closed. A read beyond the end of the
 * file is reported as a truncated file.
 */
public class BinaryFile {
  private static final int BATCH_BYTES = 1 << 18;

  /** Reading over a gap of so many bytes costs about as much as another call to the system. */
  private static final int SMALL_GAP = 1 << 13;

  public final Path path;
  public final long length;
  public ByteOrder order = ByteOrder.BIG_ENDIAN;

  private final FileTime modified;

  /** The channel of each thread that is reading now. An interrupt closes only that thread's. */
  private final Map<Thread, FileChannel> channels = new ConcurrentHashMap<>(2);

  public BinaryFile(Path path) throws IOException {
    this.path = path;
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    length = attributes.size();
    modified = attributes.lastModifiedTime();
  }

  /** Keeps the file open for a series of reads on the calling thread. */
  public final <R> R whileOpen(UnreadableFileException.Reading<R> reading) throws IOException {
    if (channels.containsKey(Thread.currentThread())) {
      return reading.get();
    }
    try (FileChannel channel = FileChannel.open(path)) {
      if (channel.size() != length || !Files.getLastModifiedTime(path).equals(modified)) {
        throw new UnreadableFileException(
            "has changed since it was opened. Wait until it is whole, and open it again.");
      }
      channels.put(Thread.currentThread(), channel);
      return reading.get();
    } finally {
      channels.remove(Thread.currentThread());
    }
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
    if (count > SampleBlock.MOST_SAMPLES) {
      throw UnreadableFileException.unsupported("has over 2 GB in one piece");
    }
    HeapGuard.require((double) count);
    ByteBuffer buffer = ByteBuffer.allocate((int) count).order(order);
    return whileOpen(
        () -> {
          FileChannel channel = Objects.requireNonNull(channels.get(Thread.currentThread()));
          while (buffer.position() < count) {
            buffer.limit((int) Math.min(count, (long) buffer.position() + BATCH_BYTES));
            if (channel.read(buffer, offset + buffer.position()) < 0) {
              throw UnreadableFileException.truncated("it shrank while it was read");
            }
          }
          buffer.rewind();
          return buffer;
        });
  }

  /**
   * Reads a rectangle of an uncompressed plane.
   *
   * @param offset where the plane's first sample is
   * @param width the pixels in a stored row
   * @param interleaved the number of channels whose samples are interleaved: 3 for RGB, else 1
   * @param part the rectangle, along x and y
   */
  public final SampleBlock rectangle(
      long offset, SampleType type, long width, int interleaved, Interval part) throws IOException {
    SampleBlock block = new SampleBlock(part, type);
    int size = type.bytes();
    int step = size * interleaved;
    int columns = (int) part.dimension(X);
    long stride = width * step;
    int batch = (width - columns) * step > SMALL_GAP ? 1 : (int) Math.max(1, BATCH_BYTES / stride);
    return whileOpen(
        () -> {
          for (int y = 0; y < part.dimension(Y); y += batch) {
            int rows = (int) Math.min(batch, part.dimension(Y) - y);
            ByteBuffer bytes =
                read(
                    offset + (part.min(Y) + y) * stride + part.min(X) * step,
                    (rows - 1) * stride + (columns - 1L) * step + size);
            for (int row = 0; row < rows && (interleaved > 1 || columns < width); row++) {
              gather(
                  bytes.array(),
                  bytes.arrayOffset() + (int) (row * stride),
                  step,
                  bytes.arrayOffset() + row * columns * size,
                  size,
                  columns);
            }
            bytes.limit(rows * columns * size);
            System.arraycopy(type.fromBytes(bytes), 0, block.array, y * columns, rows * columns);
          }
          return block;
        });
  }

  /**
   * Moves samples of some size that lie {@code step} bytes apart, so that they follow each other.
   */
  private static void gather(byte[] bytes, int from, int step, int to, int size, int count) {
    if (step == size) {
      System.arraycopy(bytes, from, bytes, to, count * size);
      return;
    }
    for (int i = 0; i < count; i++) {
      for (int b = 0; b < size; b++) {
        bytes[to + i * size + b] = bytes[from + i * step + b];
      }
    }
  }

  /** Returns the image whose uncompressed planes follow each other from an offset. */
  public final LazyImage planes(
      long offset,
      SampleType type,
      long width,
      long height,
      StackExtent extent,
      ImageMetadata metadata)
      throws UnreadableFileException {
    long[] size = extent.size(width, height);
    long planeBytes = Math.multiplyExact(width * height, (long) type.bytes());
    require(offset, Math.multiplyExact(planeBytes, (long) extent.pages()));
    return LazyImage.ofPlaneParts(
        type,
        LazyImage.bandGrid(size),
        metadata,
        part ->
            UnreadableFileException.unchecked(
                () ->
                    rectangle(offset + extent.position(part) * planeBytes, type, width, 1, part)));
  }

  /** Returns the text in some bytes, up to the first zero. */
  public static String text(ByteBuffer buffer, int from, int most, Charset encoding) {
    int end = from;
    while (end < buffer.limit() && end - from < most && buffer.get(end) != 0) {
      end++;
    }
    byte[] bytes = new byte[end - from];
    ((ByteBuffer) buffer.duplicate().position(from)).get(bytes);
    return new String(bytes, encoding);
  }

  /** Returns a text in Latin-1, which instruments' programs on Windows write. */
  public static String text(ByteBuffer buffer, int from, int most) {
    return text(buffer, from, most, StandardCharsets.ISO_8859_1);
  }
}
