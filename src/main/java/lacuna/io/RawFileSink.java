package lacuna.io;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;

/**
 * Writes a file that consists of a header, uncompressed planes and a trailer. The pixels are
 * written first, each block directly to its position in the file, so the image can be read in
 * whichever order is fastest for its source. The header and the trailer are written last.
 */
public final class RawFileSink implements ImageSink {
  private static final int BLOCKS_PER_PART = 32;

  /** Where and how the samples are stored. */
  public static final class Layout {
    final long start;
    final ByteOrder order;
    final int interleaved;
    final StackExtent pages;

    /**
     * Describes the samples.
     *
     * @param start the length of the header
     * @param interleaved the number of channels whose samples are interleaved: 3 for RGB, else 1
     * @param pages the order of the planes, of which interleaved ones count as one
     */
    public Layout(long start, ByteOrder order, int interleaved, StackExtent pages) {
      this.start = start;
      this.order = order;
      this.interleaved = interleaved;
      this.pages = pages;
    }
  }

  private final LazyImage image;
  private final Path path;
  private final Layout layout;
  private final AtomicFile.Content header;
  private final AtomicFile.Content trailer;
  private final List<Interval> blocks;
  private final long rowBytes;

  /** Describes a file. The header and the trailer are asked for once all samples are in it. */
  public RawFileSink(
      LazyImage image,
      Path path,
      Layout layout,
      AtomicFile.Content header,
      AtomicFile.Content trailer) {
    this.image = image;
    this.path = path;
    this.layout = layout;
    this.header = header;
    this.trailer = trailer;
    int[] cell = image.grid.getCellDimensions();
    cell[C] += Math.floorMod(-cell[C], layout.interleaved);
    CellGrid cells = new CellGrid(image.dimensionsAsLongArray(), cell);
    blocks = Xyczt.cells(LazyImage.blockGrid(cells), image);
    rowBytes = (long) image.width() * image.type.bytes() * layout.interleaved;
  }

  @Override
  public int stages() {
    return 2;
  }

  @Override
  public int parts(int stage) {
    return stage == 0 ? (blocks.size() - 1) / BLOCKS_PER_PART + 1 : 1;
  }

  @Override
  public void writePart(int stage, int part) throws IOException {
    try (FileChannel file =
        FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      if (stage == 0) {
        int first = part * BLOCKS_PER_PART;
        for (Interval block :
            blocks.subList(first, Math.min(blocks.size(), first + BLOCKS_PER_PART))) {
          write(image.read(block), file);
        }
      } else {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16);
        header.writeTo(out);
        out.flush();
        file.position(layout.start + rowBytes * image.height() * layout.pages.pages());
        trailer.writeTo(out);
        out.flush();
        file.truncate(file.position());
      }
      file.force(false);
    }
  }

  private void write(SampleBlock block, FileChannel file) throws IOException {
    int step = image.type.bytes() * layout.interleaved;
    int columns = (int) block.dimension(X);
    int batch = columns == image.width() ? (int) Math.max(1, (1 << 18) / rowBytes) : 1;
    for (int n = 0; n < Xyczt.planeCount(block); n += layout.interleaved) {
      Interval plane = Xyczt.plane(block, n);
      int page =
          layout.pages.position(
              (int) plane.min(C) / layout.interleaved, (int) plane.min(Z), (int) plane.min(T));
      long corner =
          layout.start
              + ((long) page * image.height() + block.min(Y)) * rowBytes
              + block.min(X) * step;
      for (int y = 0; y < block.dimension(Y); y += batch) {
        ByteBuffer bytes =
            encode(block, n, y, columns * (int) Math.min(batch, block.dimension(Y) - y));
        while (bytes.hasRemaining()) {
          file.write(bytes, corner + y * rowBytes + bytes.position());
        }
      }
    }
  }

  /** Returns the bytes of so many pixels of a block, from the start of a row. */
  private ByteBuffer encode(SampleBlock block, int plane, int y, int count) {
    int size = image.type.bytes();
    ByteBuffer single = ByteBuffer.allocate(count * size).order(layout.order);
    ByteBuffer mixed =
        layout.interleaved == 1 ? single : ByteBuffer.allocate(count * size * layout.interleaved);
    for (int k = 0; k < layout.interleaved; k++) {
      image.type.encode(block.array, block.row(plane + k, y), count, single);
      for (int b = 0; layout.interleaved > 1 && b < size; b++) {
        spread(single.array(), b, size, mixed.array(), k * size + b, size * layout.interleaved);
      }
    }
    return mixed;
  }

  private static void spread(
      byte[] source, int from, int step, byte[] target, int to, int targetStep) {
    for (int i = from, k = to; i < source.length; i += step, k += targetStep) {
      target[k] = source[i];
    }
  }
}
