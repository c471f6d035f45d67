package lacuna.manual;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.OvalRoi;
import ij.gui.Roi;
import ij.plugin.filter.ThresholdToSelection;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.util.Random;
import lacuna.ops.Sample;
import lacuna.testing.ImageWithTruth;

/** Generated images with the damage of each job. Their pictures show the middle 128² pixels. */
final class JobScenes {
  private static final int SIDE = 256;

  record Scene(ImagePlus truth, ImagePlus damaged) {}

  /** Gives a pixel's damaged value. */
  private interface Fault {
    double apply(double value, int x, int y, int frame);
  }

  private JobScenes() {}

  static Scene named(String name) {
    Random random = new Random(1);
    return switch (name) {
      case "hot-pixels" -> hotPixels(random);
      case "lines" ->
          damage(
              cells(1),
              (value, x, y, t) ->
                  x == 90
                      ? 0
                      : x == 150 || x == 151
                          ? 1.6 * value
                          : y == 165 && x > 100 && x < 180 ? value + 1200 : value);
      case "lost-frame" -> damage(cells(9), (value, x, y, t) -> t == 4 ? 0 : value);
      case "dust" ->
          damage(
              brightField(15, 10, random),
              (value, x, y, t) ->
                  value * (1 - 0.25 * blob(x - 160, y - 110, 9) - 0.2 * blob(x - 100, y - 160, 7)));
      case "scratches" -> scratches();
      case "gaps" ->
          damage(
              film(1, scaled(lattice(random), 200)),
              (value, x, y, t) -> Math.abs(x - 110) < 4 || Math.abs(y - 140) < 7 ? 0 : value);
      case "scale-bar" -> scaleBar();
      case "beads" -> beads(random);
      case "ink" -> ink(random);
      default -> throw new IllegalArgumentException("There is no scene " + name);
    };
  }

  /** Returns a lattice of atoms of two kinds. */
  static ImageWithTruth.Field lattice(Random random) {
    return (x, y, z) -> {
      double u = 0.42 * x + 0.09 * y;
      return Math.exp(0.7 * (Math.cos(u) + Math.cos(0.37 * y - 0.06 * x))) * (3 + Math.cos(u / 2))
          + 0.4 * random.nextGaussian();
    };
  }

  private static Scene hotPixels(Random random) {
    Scene scene = damage(cells(1), (value, x, y, t) -> random.nextInt(300) == 0 ? 4095 : value);
    ImageProcessor plane = scene.damaged().getProcessor();
    plane.setValue(4095);
    plane.drawLine(75, 80, 92, 88);
    plane.drawLine(170, 160, 176, 181);
    return scene;
  }

  private static Scene scratches() {
    var mask = Sample.grey(SIDE, SIDE, 2).mask().asImage();
    return selected(cells(1), (x, y, t) -> mask.getAt(x, y).get() != 0);
  }

  private static Scene scaleBar() {
    Roi bar = new Roi(92, 160, 72, 10);
    return selected(cells(1), (x, y, t) -> bar.contains(x, y));
  }

  private static Scene beads(Random random) {
    Scene scene = damage(brightField(1, 60, random), (value, x, y, t) -> value);
    ImageProcessor plane = scene.damaged().getProcessor();
    plane.setValue(900);
    for (int i = 0; i < 25; i++) {
      plane.fill(
          new OvalRoi(
              20 + 45 * (i % 5) + random.nextInt(20),
              20 + 45 * (i / 5) + random.nextInt(20),
              12,
              12));
    }
    return scene;
  }

  /** Returns a slide whose stains and ink absorb light by Beer's law. */
  private static Scene ink(Random random) {
    double[] eosin = {0.1, 0.6, 0.3};
    double[] haematoxylin = {0.65, 0.75, 0.3};
    double[] greenInk = {0.2, 0.8, 0.6};
    ImageWithTruth.Field cells = cells();
    ColorProcessor truth = new ColorProcessor(SIDE, SIDE);
    ColorProcessor marked = new ColorProcessor(SIDE, SIDE);
    for (int y = 0; y < SIDE; y++) {
      for (int x = 0; x < SIDE; x++) {
        double stain = cells.at(x, y, 0) / 1500;
        double ink = Math.max(0, Math.min(1, 3 - Math.abs(x + 0.4 * y - 175) / 6));
        int[] clear = new int[3];
        int[] inked = new int[3];
        for (int c = 0; c < 3; c++) {
          double light =
              245
                  * Math.exp(
                      -eosin[c] * Math.min(1, 2 * stain)
                          - haematoxylin[c] * Math.max(0, stain - 0.4));
          double noise = random.nextGaussian();
          clear[c] = (int) (light + noise);
          inked[c] = (int) (light * Math.pow(greenInk[c], ink) + noise);
        }
        truth.putPixel(x, y, clear);
        marked.putPixel(x, y, inked);
      }
    }
    return new Scene(new ImagePlus("truth", truth), new ImagePlus("marked", marked));
  }

  /** Returns the sample's cells, which drift from frame to frame. */
  private static ImageWithTruth.Field cells() {
    var cells = Sample.grey(2 * SIDE, 2 * SIDE, 0).truth();
    return (x, y, t) -> cells.getAt(x + 115 + 5 * t, y + 125 - 3 * t).get();
  }

  private static ImagePlus cells(int frames) {
    ImageWithTruth.Field cells = cells();
    Random random = new Random(2);
    return film(frames, (x, y, t) -> cells.at(x, y, t - frames / 2) + 10 * random.nextGaussian());
  }

  private static ImagePlus brightField(int frames, double noise, Random random) {
    ImageWithTruth.Field cells = cells();
    return film(
        frames,
        (x, y, t) -> 2000 - 0.2 * cells.at(x, y, t - frames / 2) + noise * random.nextGaussian());
  }

  private static ImageWithTruth.Field scaled(ImageWithTruth.Field field, double gain) {
    return (x, y, t) -> 500 + gain * field.at(x, y, t);
  }

  private static double blob(double x, double y, double radius) {
    return Math.exp(-Math.pow(Math.hypot(x, y) / radius, 3));
  }

  private static ImagePlus film(int frames, ImageWithTruth.Field field) {
    ImageStack stack = ImageStack.create(SIDE, SIDE, frames, 16);
    for (int i = 0; i < SIDE * SIDE * frames; i++) {
      int x = i % SIDE;
      int y = i / SIDE % SIDE;
      int t = i / SIDE / SIDE;
      stack.setVoxel(x, y, t, field.at(x, y, t));
    }
    ImagePlus film = new ImagePlus("film", stack);
    film.setDimensions(1, 1, frames);
    return film;
  }

  private static Scene damage(ImagePlus truth, Fault fault) {
    ImageStack stack = truth.getStack();
    return new Scene(
        truth, film(stack.size(), (x, y, t) -> fault.apply(stack.getVoxel(x, y, t), x, y, t)));
  }

  /** Saturates a region, and selects it. */
  private static Scene selected(ImagePlus truth, ImageWithTruth.Region region) {
    Scene scene = damage(truth, (value, x, y, t) -> region.holds(x, y, t) ? 4095 : value);
    ImageProcessor plane = scene.damaged().getProcessor().duplicate();
    plane.setThreshold(4095, 4095);
    scene.damaged().setRoi(new ThresholdToSelection().convert(plane));
    return scene;
  }
}
