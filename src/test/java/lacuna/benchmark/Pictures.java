package lacuna.benchmark;

import ij.process.ColorProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.awt.Font;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import javax.imageio.ImageIO;
import lacuna.ops.Damage;
import lacuna.ops.Method;
import lacuna.ops.Sample;
import lacuna.testing.Problem;

/** Draws {@code docs/images/gallery.png}. Run it in the project's folder. */
public final class Pictures {
  private static final int SIDE = 192;
  private static final int SHOWN = 72;
  private static final int CELL = 2 * SHOWN + 6;
  private static final int CAPTION = 20;
  private static final List<Method> METHODS =
      List.of(
          Method.AUTO, Method.ADAPTIVE, Method.BIHARMONIC, Method.HARMONIC, Method.TV, Method.BSCB);

  private final ColorProcessor sheet =
      new ColorProcessor(CELL * (METHODS.size() + 2), 4 * (CELL + CAPTION));

  private Pictures() {
    sheet.setColor(Color.WHITE);
    sheet.fill();
    sheet.setColor(Color.BLACK);
    sheet.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
    sheet.setAntialiasedText(true);
  }

  public static void main(String[] arguments) throws IOException {
    Random random = new Random(1);
    var cells = Sample.grey(SIDE, SIDE, 1).truth();
    Problem.Field micrograph = (x, y, z) -> cells.getAt(x, y).get();
    Problem.Field fibres =
        (x, y, z) ->
            Math.sin(0.6 * y + 0.3 * x + 3 * Math.sin(x / 19.0)) + 0.15 * random.nextGaussian();
    Problem.Field shapes =
        (x, y, z) -> (Math.hypot(x - 80, y - 105) < 24 ? 2 : 0) + (x > 100 ? 1 : 0) + y / 45 % 2;
    Pictures pictures = new Pictures();
    pictures.row(0, micrograph, Damage.of(Damage.Kind.SCRATCHES).withSize(5).withShare(0.15));
    pictures.row(1, fibres, Damage.of(Damage.Kind.DUST).withSize(14).withShare(0.12));
    pictures.row(2, shapes, Damage.of(Damage.Kind.SCRATCHES).withSize(5).withShare(0.15));
    pictures.row(3, micrograph, Damage.of(Damage.Kind.LOSS).withShare(0.9));
    ImageIO.write(pictures.sheet.getBufferedImage(), "png", new File("docs/images/gallery.png"));
  }

  private void row(int row, Problem.Field field, Damage damage) {
    var mask = damage.mask(SIDE, SIDE).asImage();
    Problem problem = Problem.of(field, (x, y, z) -> mask.getAt(x, y).get() != 0, SIDE, SIDE);
    ImageProcessor truth = new FloatProcessor(SIDE, SIDE, problem.truth());
    draw(row, 0, "truth", problem.truth(), truth);
    draw(row, 1, "damaged", problem.damaged((float) truth.getMax()), truth);
    for (Method method : METHODS) {
      Problem.Result result = problem.fill(method);
      double psnr = 20 * Math.log10((truth.getMax() - truth.getMin()) / problem.error(result));
      String caption = String.format(Locale.ROOT, "%s, %.1f dB", method.key(), psnr);
      draw(row, 2 + METHODS.indexOf(method), caption, result.pixels(), truth);
    }
  }

  private void draw(int row, int column, String caption, float[] pixels, ImageProcessor truth) {
    ImageProcessor image = new FloatProcessor(SIDE, SIDE, pixels);
    image.setRoi((SIDE - SHOWN) / 2, (SIDE - SHOWN) / 2, SHOWN, SHOWN);
    ImageProcessor part = image.resize(2 * SHOWN, 2 * SHOWN);
    part.setMinAndMax(truth.getMin(), truth.getMax());
    int top = row * (CELL + CAPTION) + CAPTION;
    sheet.insert(part.convertToRGB(), column * CELL + 3, top);
    sheet.drawString(caption, column * CELL + 3, top - 1);
  }
}
