package lacuna.detect;

import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import lacuna.ops.DefectOptions;
import lacuna.ops.DefectReport;
import lacuna.ops.Defects;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;

/** Planes with a known truth, on which defects are planted, and the scores of a search in them. */
final class GeneratedScene {
  static final int SIDE = 160;
  private static final int AREA = SIDE * SIDE;

  /** A value for each pixel of each plane. */
  interface Field {
    double at(double x, double y, int plane);
  }

  final Random random = new Random(5);
  final float[] values;
  private final float[] truth;
  private final boolean[] planted;
  private final int planes;
  private String layout = "XYT";

  GeneratedScene(int planes, double noise, Field field) {
    this.planes = planes;
    values = new float[planes * AREA];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          (float) (field.at(i % SIDE, i / SIDE % SIDE, i / AREA) + noise * random.nextGaussian());
    }
    truth = values.clone();
    planted = new boolean[values.length];
  }

  /** Returns a smooth picture that does not repeat, from 600 to 1400. */
  static double cells(double x, double y) {
    return 1000
        + 200 * Math.sin(x / 9 + 2 * Math.sin(y / 23)) * Math.sin(y / 11 + 2 * Math.cos(x / 31))
        + 200 * Math.sin(x / 37 + y / 29);
  }

  static GeneratedScene cells(double noise) {
    return new GeneratedScene(1, noise, (x, y, plane) -> cells(x, y));
  }

  static double poisson(double mean, Random random) {
    if (mean > 30) {
      return Math.rint(mean + Math.sqrt(mean) * random.nextGaussian());
    }
    int count = 0;
    for (double product = random.nextDouble(); product > Math.exp(-mean); count++) {
      product *= random.nextDouble();
    }
    return count;
  }

  GeneratedScene withLayout(String letters) {
    layout = letters;
    return this;
  }

  /** Changes the pixels of a rectangle, and counts them as defects. */
  void plant(int plane, int left, int top, int width, int height, DoubleUnaryOperator change) {
    for (int y = top; y < top + height; y++) {
      for (int i = plane * AREA + y * SIDE + left, end = i + width; i < end; i++) {
        values[i] = (float) change.applyAsDouble(values[i]);
        planted[i] = true;
      }
    }
  }

  /** Changes a plane by a shape that runs from 0 to 1. Above a third, it counts as a defect. */
  void plant(int plane, DoubleBinaryOperator shape, DoubleBinaryOperator change) {
    for (int i = 0; i < AREA; i++) {
      int row = i / SIDE;
      double share = shape.applyAsDouble(i % SIDE, row);
      values[plane * AREA + i] = (float) change.applyAsDouble(values[plane * AREA + i], share);
      planted[plane * AREA + i] |= share > 1 / 3.0;
    }
  }

  /** Returns the cover of a straight stroke, with edges a pixel wide. */
  static DoubleBinaryOperator stroke(
      double x0, double y0, double angle, double length, double width) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    return (x, y) -> {
      double along = Math.max(0, Math.min(length, (x - x0) * cos + (y - y0) * sin));
      return cover(
          Math.sqrt(Math.pow(x - x0 - along * cos, 2) + Math.pow(y - y0 - along * sin, 2)), width);
    };
  }

  static double cover(double distance, double width) {
    return Math.max(0, Math.min(1, (width + 1) / 2 - Math.abs(distance)));
  }

  Img<FloatType> image() {
    return ArrayImgs.floats(values, SIDE, SIDE, planes);
  }

  DefectReport search(DefectOptions options) {
    return Defects.search(image(), options.withLayout(layout).withThreads(1));
  }

  DefectReport search(String find) {
    return search(DefectOptions.defaults().withFind(find));
  }

  /** Returns the share of the planted pixels that was found. */
  double recall(DefectReport found) {
    double[] counts = new double[2];
    found
        .defects()
        .forEachRun(
            (plane, y, x, length) -> {
              for (int i = 0; i < length; i++) {
                counts[0] += planted[plane * AREA + y * SIDE + x + i] ? 1 : 0;
              }
            });
    for (boolean defect : planted) {
      counts[1] += defect ? 1 : 0;
    }
    return counts[0] / counts[1];
  }

  /** Returns the share of all pixels that was flagged farther than a distance from any defect. */
  double harm(DefectReport found, int distance) {
    Mask.Builder defects = Mask.builder(SIDE, SIDE, planes);
    for (int i = 0; i < planted.length; i++) {
      defects.add(i / AREA, i / SIDE % SIDE, i % SIDE, planted[i] ? 1 : 0);
    }
    Mask near = defects.build().grow(distance);
    return (near.union(found.defects()).count() - near.count()) / (double) values.length;
  }

  /** Repairs the image, and returns its RMS error as a share of what it was. */
  double repair(DefectReport found) {
    double before = error();
    found.correct(image());
    Inpaint.inPlace(
        Method.BIHARMONIC,
        image(),
        found.lost(),
        InpaintOptions.defaults().withLayout(layout).withThreads(1));
    return error() / before;
  }

  private double error() {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += Math.pow(values[i] - truth[i], 2);
    }
    return Math.sqrt(sum);
  }
}
