package lacuna.testing;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Report;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;

/** A float image of up to three axes, with the true values under its mask. */
public record ImageWithTruth(long[] size, float[] truth, byte[] holes) {
  /** A value for each pixel. */
  public interface Field {
    double at(int x, int y, int z);
  }

  /** A set of pixels. */
  public interface Region {
    boolean holds(int x, int y, int z);
  }

  /** A filled copy, and the report of its run. */
  public record Result(float[] pixels, Report report) {}

  public static ImageWithTruth of(Field field, Region region, long... size) {
    int width = (int) size[0];
    int height = (int) size[1];
    float[] truth = new float[(int) Intervals.numElements(size)];
    byte[] holes = new byte[truth.length];
    for (int i = 0; i < truth.length; i++) {
      truth[i] = (float) field.at(i % width, i / width % height, i / width / height);
      holes[i] = (byte) (region.holds(i % width, i / width % height, i / width / height) ? 1 : 0);
    }
    return new ImageWithTruth(size, truth, holes);
  }

  /** Returns waves, an edge and noise, with a disc, a line, a corner and lone pixels missing. */
  public static ImageWithTruth random(long seed, long... size) {
    Random random = new Random(new Random(seed).nextLong());
    double[] r = random.doubles(6).toArray();
    double reach = Math.min(size[0], size[1]) / 5.0;
    return of(
        (x, y, z) ->
            0.4
                + 0.2 * Math.sin(0.4 * (r[0] * x + r[1] * y) + 0.3 * z)
                + (x + r[2] * y > 0.6 * size[0] ? 0.3 : 0)
                + 0.02 * random.nextGaussian(),
        (x, y, z) ->
            Math.hypot(x - r[3] * size[0], y - r[4] * size[1]) < reach
                || x + y < 2
                || x - y == (int) (r[5] * size[0])
                || random.nextDouble() < 0.03,
        size);
  }

  public ImageWithTruth map(DoubleUnaryOperator function) {
    float[] mapped = new float[truth.length];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = (float) function.applyAsDouble(truth[i]);
    }
    return new ImageWithTruth(size, mapped, holes);
  }

  /** Returns the pixels, with some value under the mask. */
  public float[] damaged(float hidden) {
    float[] pixels = truth.clone();
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = holes[i] == 0 ? pixels[i] : hidden;
    }
    return pixels;
  }

  public Img<FloatType> image(float[] pixels) {
    return ArrayImgs.floats(pixels, size);
  }

  public Img<UnsignedByteType> maskImage() {
    return ArrayImgs.unsignedBytes(holes, size);
  }

  public Mask mask() {
    return Mask.of(maskImage());
  }

  public Result fill(Method method) {
    return fill(method, InpaintOptions.defaults());
  }

  public Result fill(Method method, InpaintOptions options) {
    return fill(method, options, damaged(0));
  }

  /** Fills given pixels in place. */
  public Result fill(Method method, InpaintOptions options, float[] pixels) {
    return new Result(pixels, Inpaint.inPlace(method, image(pixels), mask(), options));
  }

  /** Returns the RMS error under the mask. */
  public double error(Result result) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < truth.length; i++) {
      sum += holes[i] * Math.pow(result.pixels[i] - truth[i], 2);
      count += holes[i];
    }
    return Math.sqrt(sum / count);
  }

  @Override
  public String toString() {
    return Arrays.toString(size);
  }
}
