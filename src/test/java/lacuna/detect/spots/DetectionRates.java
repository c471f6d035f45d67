package lacuna.detect.spots;

import java.util.List;
import java.util.Locale;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectSurvey;
import lacuna.detect.Finding;
import lacuna.region.AxisLayout;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;

/**
 * Measures the whole search, at its defaults, on simulated scenes that training has not seen. It
 * takes the number of scenes, and prints the tables of docs/detection.md.
 */
public final class DetectionRates {
  private static final int[] SENSITIVITIES = {25, 50, 75};
  private static final double[] SCORES = {0.1, 0.5, 0.9, 0.99, 1.01};

  /** A sound scene is harmed if more than this share of its pixels is taken. */
  private static final double HARM = 0.0005;

  /** A defective pixel counts if it is off by this many times the local noise. */
  private static final double PLAIN = 8;

  /**
   * By sensitivity: the share of sound scenes with any pixel taken, and of those that are harmed.
   */
  final double[] touched = new double[SENSITIVITIES.length];

  final double[] harmed = new double[SENSITIVITIES.length];

  /** By sensitivity, the share of the defective pixels that is taken, averaged over the scenes. */
  final double[] recall = new double[SENSITIVITIES.length];

  /** By range of scores, the spots and tracks, and those of them that are defects. */
  final double[][] spots = new double[SCORES.length - 1][2];

  DetectionRates(int scenes) {
    int damaged = 0;
    for (int seed = -scenes; seed < 0; seed++) {
      SimulatedScene scene = new SimulatedScene(seed, seed % 3 != 0);
      float[][] scores = search(scene);
      int side = scores.length;
      damaged += taken(scene, scores, 0, true) > 0 ? 1 : 0;
      for (int k = 0; k < SENSITIVITIES.length; k++) {
        double least = DefectCriteria.leastScore(SENSITIVITIES[k]);
        double wrong = seed % 3 == 0 ? taken(scene, scores, least, false) : 0;
        touched[k] += wrong > 0 ? 3.0 / scenes : 0;
        harmed[k] += wrong > HARM * side * side ? 3.0 / scenes : 0;
        recall[k] += taken(scene, scores, least, true) / Math.max(1, taken(scene, scores, 0, true));
      }
    }
    for (int k = 0; k < recall.length; k++) {
      recall[k] /= damaged;
    }
  }

  private static double taken(
      SimulatedScene scene, float[][] scores, double least, boolean defective) {
    int count = 0;
    for (int y = 0; y < scores.length; y++) {
      for (int x = 0; x < scores.length; x++) {
        count += scores[y][x] >= least && (!defective || scene.damage(x, y) > PLAIN) ? 1 : 0;
      }
    }
    return count;
  }

  /** Returns each pixel's best score in the scene's own plane, which comes first in its stack. */
  private float[][] search(SimulatedScene scene) {
    int side = scene.image.length;
    Img<FloatType> image = ArrayImgs.floats(side, side, 1 + scene.adjacent.length);
    int i = 0;
    for (FloatType pixel : image) {
      int plane = i / (side * side);
      pixel.set((plane == 0 ? scene.image : scene.adjacent[plane - 1])[i / side % side][i % side]);
      i++;
    }
    AxisLayout layout = new AxisLayout(image.dimensionsAsLongArray(), "XYT");
    RunContext run = RunContext.quiet(new WorkerPool(1, () -> false));
    List<Finding> findings =
        new DefectSurvey(image, layout, false, new DefectCriteria(), run).search(0, image, run);
    float[][] scores = new float[side][side];
    for (Finding finding : findings) {
      RunLengthMask pixels = finding.pixels();
      for (int k = 0; k < pixels.count(); k++) {
        for (int x = pixels.start(k); x < pixels.end(k); x++) {
          scores[pixels.row(k)][x] = Math.max(scores[pixels.row(k)][x], (float) finding.score());
        }
      }
      boolean isSpot = finding.kind() == DefectKind.SPOTS || finding.kind() == DefectKind.TRACKS;
      for (int k = 0; k < spots.length && isSpot; k++) {
        // As in training, a crowded scene weighs no more than one with a few dozen spots.
        double weight = Math.min(1, SpotTrainer.SPOTS / (double) findings.size());
        boolean inRange = finding.score() >= SCORES[k] && finding.score() < SCORES[k + 1];
        spots[k][0] += inRange ? weight : 0;
        spots[k][1] += inRange && scene.damage(finding.x(), finding.y()) > 0.5 ? weight : 0;
      }
    }
    return scores;
  }

  public static void main(String[] arguments) {
    DetectionRates rates = new DetectionRates(Integer.parseInt(arguments[0]));
    for (int k = 0; k < SENSITIVITIES.length; k++) {
      System.out.printf(
          Locale.ROOT,
          "| %d | %.1f%% | %.1f%% | %.0f%% |%n",
          SENSITIVITIES[k],
          100 * rates.touched[k],
          100 * rates.harmed[k],
          100 * rates.recall[k]);
    }
    for (int k = 0; k < rates.spots.length; k++) {
      System.out.printf(
          Locale.ROOT,
          "| %s to %s | %.1f%% |%n",
          SCORES[k],
          Math.min(1, SCORES[k + 1]),
          100 * rates.spots[k][1] / rates.spots[k][0]);
    }
  }
}
