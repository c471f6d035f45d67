package lacuna.manual;

import ij.process.FloatProcessor;
import java.io.IOException;
import java.util.Random;
import lacuna.ops.Sample;
import lacuna.ops.StripeOptions;
import lacuna.ops.Stripes;
import lacuna.stripes.StripedScenes;
import lacuna.stripes.StripedScenes.Scene;
import net.imglib2.img.array.ArrayImgs;

/** Draws simulated stripes on simulated cells, the result, and what was removed. */
final class StripePictures {
  private static final int SIDE = 384;

  private StripePictures() {}

  public static void main(String[] arguments) throws IOException {
    var cells = Sample.grey(SIDE, SIDE, 1).truth();
    Scene truth = (x, y, plane) -> cells.getAt((int) x, (int) y).get();
    Scene lines = StripedScenes.stripes(1, 90);
    Scene curtains = streaks(new Random(2), 0, 700, 90, false);
    Scene shadows = streaks(new Random(3), 20, 160, 260, true);
    PictureSheet sheet = new PictureSheet(3, 4, 240, 1);
    row(sheet, 0, "curtains", truth, (x, y, p) -> truth.at(x, y, p) + 260 * curtains.at(x, y, p));
    row(
        sheet,
        1,
        "shadows at 20 degrees",
        truth,
        (x, y, p) -> truth.at(x, y, p) * Math.exp(0.9 * shadows.at(x, y, p)));
    row(sheet, 2, "scan lines", truth, (x, y, p) -> truth.at(x, y, p) + 130 * lines.at(x, y, p));
    sheet.write("stripes.png");
  }

  /** Returns streaks that start abruptly and fade over some length. */
  private static Scene streaks(
      Random random, double degrees, int count, double length, boolean dark) {
    double[][] streaks = new double[count][];
    for (int n = 0; n < count; n++) {
      double height = dark ? -random.nextDouble() : random.nextGaussian();
      streaks[n] =
          new double[] {
            random.nextDouble(-SIDE / 2, SIDE),
            random.nextDouble(-length, SIDE),
            random.nextDouble(0.7, 2),
            height
          };
    }
    return (x, y, plane) -> {
      double across = x - y * Math.tan(Math.toRadians(degrees));
      double sum = 0;
      for (double[] streak : streaks) {
        double distance = (across - streak[0]) / streak[2];
        double along = y - streak[1];
        if (along > 0 && Math.abs(distance) < 4) {
          sum +=
              streak[3]
                  * Math.min(1, along / 8)
                  * Math.exp(-distance * distance / 2 - along / length);
        }
      }
      return sum;
    };
  }

  private static void row(PictureSheet sheet, int row, String name, Scene truth, Scene scene) {
    FloatProcessor clean = render(truth);
    FloatProcessor result = render(scene);
    Stripes.inPlace(
        ArrayImgs.floats((float[]) result.getPixels(), SIDE, SIDE), StripeOptions.defaults());
    FloatProcessor removed = render((x, y, p) -> scene.at(x, y, p) - result.getf((int) x, (int) y));
    double reach = 3 * removed.getStats().stdDev;
    removed.setMinAndMax(-reach, reach);
    clean.setMinAndMax(0, 0.7 * clean.getStats().max);
    sheet.draw(row, 0, name, render(scene), clean);
    sheet.draw(row, 1, "result", result, clean);
    sheet.draw(row, 2, "what was removed", removed, removed);
    sheet.draw(row, 3, "truth", clean, clean);
  }

  private static FloatProcessor render(Scene scene) {
    FloatProcessor image = new FloatProcessor(SIDE, SIDE);
    for (int i = 0; i < SIDE * SIDE; i++) {
      image.setf(i, (float) scene.at(i % SIDE, i / SIDE, 0));
    }
    return image;
  }
}
