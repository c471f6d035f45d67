package lacuna.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.DoubleSummaryStatistics;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import lacuna.core.HeapGuard;
import lacuna.image.SampleType;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;

/** An image as a file holds it: planes of its own sample type along C, Z and T, and metadata. */
public final class FileImage {
  private static final long MOST_PIXELS = Integer.MAX_VALUE - 8;

  public final SampleType type;
  public final int width;
  public final int height;

  /** Red, green and blue count as three. */
  public final int channels;

  public final int slices;
  public final int frames;
  public final FileMetadata metadata;
  private final IntFunction<Object> planes;

  /**
   * Describes an image.
   *
   * @param planes gives the array of each plane, with channels varying fastest and then slices
   */
  public FileImage(
      SampleType type,
      int width,
      int height,
      StackExtent extent,
      IntFunction<Object> planes,
      FileMetadata metadata) {
    this.type = type;
    this.width = width;
    this.height = height;
    this.channels = extent.channels;
    this.slices = extent.slices;
    this.frames = extent.frames;
    this.planes = planes;
    this.metadata = metadata;
  }

  /** Refuses a size that a plane cannot have. */
  public static void requirePlane(long width, long height) throws UnreadableFileException {
    if (width < 1 || height < 1) {
      throw UnreadableFileException.corrupt(
          "its header claims " + width + " x " + height + " pixels");
    }
    if (width > MOST_PIXELS / height) {
      throw new UnreadableFileException(
          ("claims planes of "
                  + width
                  + " x "
                  + height
                  + " pixels, but a plane can have 2^31 at most.")
              + " If the size is right, convert it to OME-Zarr; if not, the file is corrupt.");
    }
  }

  /** Refuses an image that the heap cannot hold. */
  public static void requireMemory(SampleType type, long width, long height, long planes) {
    HeapGuard.require(((double) width * height * type.heapBytes() + 64) * planes);
  }

  public int planeCount() {
    return channels * slices * frames;
  }

  /** Returns the array of a plane, which may be shared. */
  public Object plane(int index) {
    return planes.apply(index);
  }

  public Object[] planes() {
    return IntStream.range(0, planeCount()).mapToObj(planes).toArray();
  }

  /** Returns the samples, with the axes XYCZT. */
  public Img<? extends RealType<?>> img() {
    return type.wrapPlanes(planes(), new long[] {width, height, channels, slices, frames});
  }

  /** Returns this image in another type. Each plane is converted when it is asked for. */
  public FileImage as(SampleType target) {
    return map(target, plane -> type.convert(plane, width * height, target));
  }

  /** Returns this image in the type that a format stores it in, and says so if that is another. */
  public FileImage storedAs(SampleType stored, String format, Consumer<String> log) {
    if (stored != type) {
      log.accept(
          format
              + " has no "
              + type.key()
              + ", so the result is "
              + stored.key()
              + ", which holds every known value.");
    }
    return as(stored);
  }

  /** Returns an image like this one, each of whose planes is made from this one's on demand. */
  public FileImage map(SampleType target, UnaryOperator<Object> conversion) {
    return new FileImage(
        target,
        width,
        height,
        StackExtent.known(channels, slices, frames),
        n -> conversion.apply(plane(n)),
        metadata);
  }

  /** Returns whether every value is unchanged in another type. */
  public boolean fits(SampleType target) {
    Object one = target.allocate(1);
    for (int n = 0; target != type && n < planeCount(); n++) {
      Object plane = plane(n);
      for (int i = 0; i < width * height; i++) {
        double value = type.get(plane, i);
        target.set(one, 0, value);
        // Beyond 2^53, reading a 64-bit integer as a double has already rounded it.
        boolean rounded = plane instanceof long[] && Math.abs(value) >= 0x1p53;
        if (rounded || Double.compare(target.get(one, 0), value) != 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the finite values' count, sum and extremes. */
  public DoubleSummaryStatistics statistics(DoubleUnaryOperator transform) {
    DoubleSummaryStatistics statistics = new DoubleSummaryStatistics();
    for (int n = 0; n < planeCount(); n++) {
      Object plane = plane(n);
      for (int i = 0; i < width * height; i++) {
        double value = transform.applyAsDouble(type.get(plane, i));
        if (Double.isFinite(value)) {
          statistics.accept(value);
        }
      }
    }
    return statistics;
  }

  /** Writes all samples. So many planes at a time have their samples side by side. */
  public void writeSamples(int interleaved, ByteOrder order, OutputStream out) throws IOException {
    int batch = Math.min(width * height, 1 << 15);
    byte[] bytes = new byte[batch * type.bytes()];
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(order);
    byte[] mixed = interleaved == 1 ? bytes : new byte[bytes.length * interleaved];
    for (int first = 0; first < planeCount(); first += interleaved) {
      Object[] group = IntStream.range(first, first + interleaved).mapToObj(planes).toArray();
      for (int at = 0, count; at < width * height; at += count) {
        count = Math.min(width * height - at, batch);
        for (int k = 0; k < interleaved; k++) {
          type.encode(group[k], at, count, buffer);
          if (interleaved > 1) {
            interleave(bytes, type.bytes(), mixed, k);
          }
        }
        out.write(mixed, 0, count * type.bytes() * interleaved);
      }
    }
  }

  /** Copies samples of some size to their place among those of each pixel. */
  private static void interleave(byte[] bytes, int size, byte[] mixed, int place) {
    int step = mixed.length / bytes.length * size;
    for (int b = 0; b < size; b++) {
      for (int from = b, to = place * size + b; from < bytes.length; from += size, to += step) {
        mixed[to] = bytes[from];
      }
    }
  }

  /** Describes the size and type, such as "512x512 uint16, 2 channels, 30 slices". */
  @Override
  public String toString() {
    return (width + "x" + height + " " + type.key())
        + (channels > 1 ? ", " + channels + " channels" : "")
        + (slices > 1 ? ", " + slices + " slices" : "")
        + (frames > 1 ? ", " + frames + " frames" : "");
  }
}
