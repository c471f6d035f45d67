package lacuna.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import lacuna.io.BinaryFile;
import lacuna.io.UnreadableFileException;

/** A TIFF or BigTIFF, and its chain of directories. */
final class TiffFile extends BinaryFile {
  boolean big;
  private final List<TiffDirectory> directories = new ArrayList<>();
  private final Set<Long> seen = new HashSet<>();

  /**
   * How many more bytes of fields may be read. Directories that share them could go on for ever.
   */
  private final AtomicLong allowance;

  private TiffFile(Path path) throws IOException {
    super(path);
    allowance = new AtomicLong(16 * length + (1 << 24));
  }

  /** Opens a file, and reads its first directory. */
  static TiffFile open(Path path) throws IOException {
    TiffFile file = new TiffFile(path);
    return file.whileOpen(file::readHeader);
  }

  static boolean isTiff(String start) {
    return Stream.of("II*\0", "MM\0*", "II+\0", "MM\0+").anyMatch(start::startsWith);
  }

  private TiffFile readHeader() throws IOException {
    String start = new String(read(0, 4).array(), StandardCharsets.ISO_8859_1);
    if (!isTiff(start)) {
      throw UnreadableFileException.corrupt("it does not start as a TIFF does");
    }
    order = start.startsWith("I") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    big = start.contains("+");
    directories.add(new TiffDirectory(this, word(read(big ? 8 : 4, big ? 8 : 4), 0), 0));
    return this;
  }

  TiffDirectory first() {
    return directories.get(0);
  }

  /** Returns the whole chain of directories. */
  List<TiffDirectory> directories() throws IOException {
    for (long next; (next = directories.get(directories.size() - 1).next) != 0; ) {
      if (!seen.add(next)) {
        throw UnreadableFileException.corrupt("its pages form a loop");
      }
      directories.add(new TiffDirectory(this, next, directories.size()));
    }
    return directories;
  }

  /** Returns the directories other than those marked as thumbnails, pyramid levels or masks. */
  List<TiffDirectory> fullSizeDirectories() throws IOException {
    List<TiffDirectory> full = new ArrayList<>();
    for (TiffDirectory directory : directories()) {
      if (!directory.isReduced()) {
        full.add(directory);
      }
    }
    return full.isEmpty() ? directories.subList(0, 1) : full;
  }

  /** Reads a directory or the values of a field. */
  ByteBuffer readFields(long offset, long count) throws IOException {
    require(offset, count);
    if (allowance.addAndGet(-count) < 0) {
      throw UnreadableFileException.corrupt("its directories overlap");
    }
    return read(offset, count);
  }

  /** Lets fields be read any number of times, once the pages are known to be sound. */
  void liftAllowance() {
    allowance.set(Long.MAX_VALUE);
  }

  /** Returns an offset or a count, which has 8 bytes in BigTIFF and 4 otherwise. */
  long word(ByteBuffer buffer, int at) {
    return big ? buffer.getLong(at) : Integer.toUnsignedLong(buffer.getInt(at));
  }
}
