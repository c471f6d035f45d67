package lacuna.detect.ink;

import java.util.Arrays;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.detect.Correction;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectDetector;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;
import lacuna.detect.Finding;
import lacuna.detect.PlaneGroups;
import lacuna.detect.PlaneOperations;

/**
 * Finds pen marks on colour images of stained slides. As in HistoQC (Janowczyk et al. 2019, JCO
 * Clinical Cancer Informatics 3), they are told by colour: wide areas of a green, blue, red or
 * black that haematoxylin and eosin never give. Other stains and the inks on surgical margins do,
 * so a mark is never certain.
 *
 * <p>Ink adds to the optical density, so its amount is unmixed from the smoothed colour (Ruifrok
 * and Johnston 2001) and divided out wherever enough light is left.
 */
public final class InkDetector implements DefectDetector {
  /** What to tell a user who asks for ink where none can be found. */
  public static final String NEEDS =
      "Ink is told by its colour, so it is found only in RGB images.";

  /** A plane is binned to at most this many pixels. */
  private static final int MOST_PIXELS = 1 << 19;

  /** The radius over which colour is smoothed, and the least radius of a stroke. */
  private static final int RADIUS = 3;

  private static final int LEAST_AREA = 150;

  /** How often a stroke is unmixed and followed further. */
  private static final int MOST_ROUNDS = 4;

  /** Under ink that lets less than this share of a colour through, the data counts as lost. */
  private static final double OPAQUE = 0.05;

  /** The colours of pens, told from red, green and blue on a scale of 0 to 1. */
  private enum Pen {
    GREEN_OR_BLUE,
    RED,
    BLACK;

    boolean matches(double r, double g, double b) {
      switch (this) {
        case GREEN_OR_BLUE:
          return (g > 1.2 * r && g > r + 0.04) || (b > 1.6 * r && b > r + 0.15 && g > 0.95 * r);
        case RED:
          return r > 0.35 && r > 2 * g && b < 1.15 * g + 0.02;
        default:
          return Math.max(r, Math.max(g, b)) < 0.25 && Math.max(r, b) < g + 0.08 && g < r + 0.04;
      }
    }
  }

  /** Returns whether an image has red, green and blue. If ink is named, any three channels do. */
  public static boolean canSearch(PlaneGroups groups, DefectCriteria criteria) {
    return groups.channels == 3 && (groups.colour || criteria.names(DefectKind.INK));
  }

  @Override
  public void search(DefectWindow window) {
    if (!window.criteria.seeks(DefectKind.INK)
        || !canSearch(window.groups, window.criteria)
        || window.groups.channel(window.picture()[0]) > 0) {
      return;
    }
    int[] picture = window.groups.allChannels(window.picture()[0]);
    int bin = (int) Math.ceil(Math.sqrt((double) window.width * window.height / MOST_PIXELS));
    RunLengthMask hidden =
        window.hasErasedPixels()
            ? PlaneOperations.mask(
                window.width, window.height, (x, y) -> Float.isNaN(window.values[y][x]))
            : window.mask().build();
    float[][][] colour = new float[3][][];
    Arrays.setAll(
        colour,
        c ->
            PlaneOperations.smooth(
                PlaneOperations.readBinned(window.source, new int[] {picture[c]}, bin, hidden),
                RADIUS));
    double white =
        window.source.type.getMaxValue() == 255
            ? 255
            : Arrays.stream(colour)
                .mapToDouble(rows -> PlaneOperations.statistics(rows).at(0.995))
                .max()
                .orElse(1);
    int width = colour[0][0].length;
    int height = colour[0].length;
    RunLengthMask[] strokes = new RunLengthMask[Pen.values().length];
    Arrays.setAll(
        strokes,
        k -> {
          Pen pen = Pen.values()[k];
          return wide(
              PlaneOperations.mask(
                  width,
                  height,
                  (x, y) ->
                      pen.matches(
                          colour[0][y][x] / white,
                          colour[1][y][x] / white,
                          colour[2][y][x] / white)));
        });
    RunLengthMask all = Arrays.stream(strokes).reduce(strokes[0], RunLengthMask::union);
    if (!all.isEmpty()
        && (window.criteria.names(DefectKind.INK) || isStainedSlide(colour, white, all))) {
      report(window, densities(colour, white), strokes, all, bin);
    }
  }

  private static float[][][] densities(float[][][] colour, double white) {
    int width = colour[0][0].length;
    int height = colour[0].length;
    float[][][] density = new float[3][][];
    Arrays.setAll(
        density,
        c ->
            PlaneOperations.tabulate(
                width, height, (x, y) -> -Math.log(Math.max(colour[c][y][x] / white, 0.004))));
    return density;
  }

  private static void report(
      DefectWindow window,
      float[][][] density,
      RunLengthMask[] strokes,
      RunLengthMask all,
      int bin) {
    RunLengthMask done = all.minus(all);
    for (RunLengthMask stroke : strokes) {
      if (!stroke.isEmpty()) {
        InkUnmixing ink = unmix(density, stroke, all);
        RunLengthMask opaque = PlaneOperations.enlarged(ink.opaque(OPAQUE), bin, window.source);
        Correction[] corrections = new Correction[3];
        Arrays.setAll(
            corrections, c -> Correction.ofLogarithm(-ink.absorbance[c], ink.amount, bin));
        for (RunLengthMask mark : StencilShape.components(ink.inked.minus(done))) {
          RunLengthMask pixels = PlaneOperations.enlarged(mark, bin, window.source);
          double score =
              window.criteria.score(
                  DefectKind.INK, 1 + Math.cbrt(mark.pixels() / (double) LEAST_AREA), true);
          window.report(
              new Finding.Builder(
                      DefectKind.INK,
                      pixels,
                      score,
                      "It has the colour of a pen, which a stain may have too.")
                  .correcting(pixels.minus(opaque), corrections),
              window.groups.allChannels(window.picture()[0]));
        }
        done = done.union(ink.inked);
      }
    }
  }

  /**
   * Unmixes a stroke. Over dense stain, a thin ink no longer has its pen's colour, so the stroke is
   * followed as far as half of its amount of ink goes on.
   */
  private static InkUnmixing unmix(float[][][] density, RunLengthMask seen, RunLengthMask all) {
    RunLengthMask stroke = seen;
    for (int round = 1; ; round++) {
      RunLengthMask clear = StencilShape.disc(reach(all)).dilate(all.union(stroke)).complement();
      InkUnmixing ink = new InkUnmixing(density, stroke, clear, reach(stroke));
      RunLengthMask thick = wide(ink.thick).minus(all.minus(seen));
      RunLengthMask grown = PlaneOperations.seeded(thick.union(stroke), stroke);
      if (round == MOST_ROUNDS || grown.pixels() < 1.1 * stroke.pixels()) {
        return ink;
      }
      stroke = grown;
    }
  }

  /** Returns how far the soft edge of a stroke may reach: a share of its width. */
  private static int reach(RunLengthMask stroke) {
    long edge = stroke.pixels() - PlaneOperations.eroded(stroke, 1).pixels();
    return (int) Math.min(60, 2 * RADIUS + 0.3 * stroke.pixels() / Math.max(1, edge));
  }

  /** Closes small holes, and keeps the parts that are as wide and large as a stroke. */
  private static RunLengthMask wide(RunLengthMask mask) {
    StencilShape disc = StencilShape.disc(RADIUS);
    RunLengthMask opened = disc.dilate(PlaneOperations.eroded(mask, RADIUS));
    RunLengthMask.Builder large = new RunLengthMask.Builder(mask.size());
    StencilShape.components(opened).stream()
        .filter(part -> part.pixels() >= LEAST_AREA)
        .forEach(large::add);
    return PlaneOperations.eroded(StencilShape.disc(2 * RADIUS).dilate(large.build()), 2 * RADIUS);
  }

  /** Returns whether most of the rest is bright, and white, pink or purple. */
  private static boolean isStainedSlide(float[][][] colour, double white, RunLengthMask ink) {
    RunLengthMask slide =
        PlaneOperations.mask(
            ink.size(0),
            ink.size(1),
            (x, y) ->
                colour[0][y][x] > 0.3 * white
                    && colour[1][y][x] < Math.min(colour[0][y][x], colour[2][y][x]) + 0.03 * white);
    return slide.minus(ink).pixels() > 0.7 * ink.complement().pixels()
        && slide.pixels() > ink.pixels() / 4;
  }
}
