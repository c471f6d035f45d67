package lacuna.manual;

import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import lacuna.ops.Damage;
import lacuna.ops.Method;
import lacuna.ops.Sample;
import lacuna.testing.ImageWithTruth;

/** Draws the generated pictures in {@code docs/images}: {@code mvn -Ppictures test-compile}. */
public final class Pictures {
  private static final int SIDE = 192;

  private static final List<Method> METHODS =
      List.of(
          Method.AUTO, Method.EXEMPLAR, Method.BIHARMONIC, Method.HARMONIC, Method.TV, Method.BSCB);

  private final PictureSheet sheet;
  private final List<Method> methods;

  private Pictures(List<Method> methods, int rows, int shown, int zoom) {
    this.methods = methods;
    sheet = new PictureSheet(rows, methods.size() + 2, shown, zoom);
  }

  public static void main(String[] arguments) throws IOException {
    StripePictures.main(arguments);
    Random random = new Random(1);
    var cells = Sample.grey(SIDE, SIDE, 1).truth();
    ImageWithTruth.Field micrograph = (x, y, z) -> cells.getAt(x, y).get();
    ImageWithTruth.Field fibres =
        (x, y, z) ->
            Math.sin(0.6 * y + 0.3 * x + 3 * Math.sin(x / 19.0)) + 0.15 * random.nextGaussian();
    ImageWithTruth.Field shapes =
        (x, y, z) -> (Math.hypot(x - 80, y - 105) < 24 ? 2 : 0) + (x > 100 ? 1 : 0) + y / 45 % 2;
    Pictures pictures = new Pictures(METHODS, 4, 72, 2);
    pictures.row(0, micrograph, Damage.of(Damage.Kind.SCRATCHES).withSize(5).withShare(0.15));
    pictures.row(1, fibres, Damage.of(Damage.Kind.DUST).withSize(14).withShare(0.12));
    pictures.row(2, shapes, Damage.of(Damage.Kind.SCRATCHES).withSize(5).withShare(0.15));
    pictures.row(3, micrograph, Damage.of(Damage.Kind.LOSS).withShare(0.9));
    pictures.sheet.write("gallery.png");
    drawWideHoles(random);
    for (JobExample job : JobExample.all()) {
      job.draw();
    }
  }

  private static void drawWideHoles(Random random) throws IOException {
    int side = 384;
    double[][] seeds =
        Stream.generate(() -> random.doubles(2, 0, side).toArray())
            .limit(420)
            .toArray(double[][]::new);
    ImageWithTruth.Field grains =
        (x, y, z) -> {
          double[] nearest =
              Stream.of(seeds)
                  .mapToDouble(p -> Math.hypot(x - p[0], y - p[1]))
                  .sorted()
                  .limit(2)
                  .toArray();
          return Math.tanh((nearest[1] - nearest[0]) / 3) + 0.05 * random.nextGaussian();
        };

    ImageWithTruth.Field lattice = JobScenes.lattice(random);
    ImageWithTruth.Region hole =
        (x, y, z) ->
            Math.hypot(x - 175, y - 175) < 34 || (Math.abs(x - 215) < 45 && Math.abs(y - 250) < 10);
    Pictures pictures =
        new Pictures(List.of(Method.BIHARMONIC, Method.AUTO, Method.EXEMPLAR), 2, 176, 1);
    pictures.row(0, ImageWithTruth.of(lattice, hole, side, side));
    pictures.row(1, ImageWithTruth.of(grains, hole, side, side));
    pictures.sheet.write("wide.png");
  }

  private void row(int row, ImageWithTruth.Field field, Damage damage) {
    var mask = damage.mask(SIDE, SIDE).asImage();
    row(row, ImageWithTruth.of(field, (x, y, z) -> mask.getAt(x, y).get() != 0, SIDE, SIDE));
  }

  private void row(int row, ImageWithTruth problem) {
    int side = (int) problem.size()[0];
    ImageProcessor truth = new FloatProcessor(side, side, problem.truth());
    draw(row, 0, "truth", problem.truth(), truth);
    draw(row, 1, "damaged", problem.damaged((float) truth.getMax()), truth);
    for (Method method : methods) {
      ImageWithTruth.Result result = problem.fill(method);
      double psnr = 20 * Math.log10((truth.getMax() - truth.getMin()) / problem.error(result));
      String caption = String.format(Locale.ROOT, "%s, %.1f dB", method.key(), psnr);
      draw(row, 2 + methods.indexOf(method), caption, result.pixels(), truth);
    }
  }

  private void draw(int row, int column, String caption, float[] pixels, ImageProcessor truth) {
    int side = truth.getWidth();
    sheet.draw(row, column, caption, new FloatProcessor(side, side, pixels), truth);
  }
}
