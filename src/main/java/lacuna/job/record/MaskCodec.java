package lacuna.job.record;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.Deflater;
import java.util.zip.InflaterInputStream;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;

/**
 * Compresses a mask to bytes and back, for storing it in a record. In an image's properties the
 * bytes are written in Base64.
 *
 * <p>The bytes are a zlib stream of unsigned LEB128 numbers. First come the number of axes and the
 * size along each. Then each run of masked pixels follows in raster order, as two numbers: the
 * pixels skipped since the previous run, and the run's length. A run stays within its row. A length
 * of 0 ends the list.
 *
 * <p>The axes are x, y, channel, slice and frame, and x varies fastest. A size of 1 means that the
 * mask is the same all along that axis.
 */
final class MaskCodec implements Mask.RunConsumer {
  private static final int MOST_AXES = 6;

  private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);
  private final ByteArrayOutputStream packed = new ByteArrayOutputStream();
  private final byte[] numbers = new byte[1 << 16];
  private final byte[] chunk = new byte[1 << 16];
  private final long width;
  private final long height;
  private int used;
  private long position;

  private MaskCodec(long[] dimensions) {
    width = dimensions[0];
    height = dimensions[1];
    put(dimensions.length);
    for (long size : dimensions) {
      put(size);
    }
  }

  static byte[] encode(Mask mask) {
    MaskCodec codec = new MaskCodec(mask.dimensions());
    try {
      mask.forEachRun(codec);
      codec.put(0);
      codec.put(0);
      codec.flush(true);
    } finally {
      codec.deflater.end();
    }
    return codec.packed.toByteArray();
  }

  @Override
  public void accept(int plane, int y, int x, int length) {
    long start = (plane * height + y) * width + x;
    put(start - position);
    put(length);
    position = start + length;
    if (used > numbers.length - 40) {
      flush(false);
    }
  }

  private void put(long number) {
    long rest = number;
    for (; rest > 127; rest >>= 7) {
      numbers[used++] = (byte) (rest | 128);
    }
    numbers[used++] = (byte) rest;
  }

  private void flush(boolean last) {
    deflater.setInput(numbers, 0, used);
    if (last) {
      deflater.finish();
    }
    while (last ? !deflater.finished() : !deflater.needsInput()) {
      packed.write(chunk, 0, deflater.deflate(chunk));
    }
    used = 0;
  }

  /** Reads a mask, or refuses bytes that are damaged. */
  static Mask decode(byte[] bytes) {
    try (InputStream in =
        new BufferedInputStream(new InflaterInputStream(new ByteArrayInputStream(bytes)))) {
      long[] size = new long[(int) Math.min(MOST_AXES, take(in))];
      for (int axis = 0; axis < size.length; axis++) {
        size[axis] = take(in);
      }
      Mask.Builder mask = Mask.builder(size);
      long at = take(in);
      for (long length = take(in); length > 0; length = take(in)) {
        long row = at / size[0];
        mask.add((int) (row / size[1]), (int) (row % size[1]), (int) (at % size[0]), (int) length);
        at += length + take(in);
      }
      return mask.build();
    } catch (IOException e) {
      throw new BadInputException("A mask of filled pixels is damaged.", e);
    }
  }

  private static long take(InputStream in) throws IOException {
    long number = 0;
    for (int shift = 0; shift < 63; shift += 7) {
      int part = in.read();
      if (part < 0) {
        break;
      }
      number |= (long) (part & 127) << shift;
      if (part < 128) {
        return number;
      }
    }
    throw new EOFException("it is damaged");
  }
}
