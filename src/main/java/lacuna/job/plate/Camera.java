package lacuna.job.plate;

import static lacuna.image.Xyczt.T;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import lacuna.core.RunLengthMask;
import lacuna.detect.Finding;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import lacuna.job.fill.ModelCache;
import lacuna.job.mask.LazyMask;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * The fixed defects of one camera, and a test of whether a given image shows them and so comes from
 * that camera.
 *
 * <p>The test ranks each defective pixel among its eight neighbours. In an image from this camera,
 * the pixel is brighter, or darker, than most of them. In an image from another camera every rank
 * is equally likely, whatever the image shows.
 */
public final class Camera implements Serializable {
  private static final long serialVersionUID = 1L;

  /** An image with up to so many defective pixels of its own is filled like one without any. */
  private static final int FEW_PIXELS = 20;

  /** The test looks at up to so many of the defects. */
  private static final int MOST_PROBES = 300;

  /** The standard deviation of a uniform rank among nine, on a scale from -1/2 to 1/2. */
  private static final double RANK_DEVIATION = Math.sqrt(80.0 / 12) / 8;

  /**
   * An image lacks the defects if its evidence for them is below this many standard deviations...
   */
  private static final double SHOWN = 2.5;

  /** ...and is this many below what the surveyed images had. */
  private static final double MISSING = 4;

  /** The group of images that the camera took, as {@link ImageGroups} names it. */
  public final String group;

  /** The name of the file that holds its map. */
  public final String mapName;

  /** The number of images that were surveyed. */
  public final int images;

  /** What the fills of a few surveyed images have learned, for the other images to reuse. */
  private final ModelCache models = new ModelCache();

  private boolean learning;

  private final long pixels;
  private final long[] size;
  private final ArrayList<Finding> flaws;

  /** Each probe's x, y and channel, and its mean rank in the surveyed images. */
  private final int[][] probes;

  private final double[] usualRanks;

  /** Takes the flaws that were found in a sample, which has one image in each frame. */
  Camera(String group, String mapName, List<Finding> flaws, LazyImage sample) {
    this.group = group;
    this.mapName = mapName;
    this.flaws = new ArrayList<>(flaws);
    images = sample.frames();
    size = Xyczt.with(sample, T, 0, 1).dimensionsAsLongArray();
    pixels = map().plane(0, 0).count();
    int stride = (flaws.size() - 1) / MOST_PROBES + 1;
    probes =
        IntStream.range(0, flaws.size())
            .filter(i -> i % stride == 0)
            .mapToObj(flaws::get)
            .map(flaw -> new int[] {flaw.x(), flaw.y(), flaw.firstPlane()})
            .toArray(int[][]::new);
    usualRanks = new double[probes.length];
    for (int frame = 0; frame < images; frame++) {
      for (int i = 0; i < probes.length; i++) {
        double rank = rank(sample, probes[i], 0, frame);
        usualRanks[i] += Double.isNaN(rank) ? 0 : rank / images;
      }
    }
  }

  /** Returns the defects. The planes of each are the numbers of its channels. */
  public List<Finding> flaws() {
    return Collections.unmodifiableList(flaws);
  }

  /**
   * Returns what a job may reuse in order to fill so many pixels of an image from this camera. The
   * models were learned on the camera's defects alone, so they do not serve much further damage.
   */
  public Optional<ModelCache> modelsFor(long filled) {
    return filled > pixels + FEW_PIXELS
        ? Optional.empty()
        : Optional.of(learning ? models : models.copy());
  }

  /**
   * Runs some jobs, whose fills add to the models. All later jobs get copies, and so are
   * independent.
   */
  void learnFrom(Runnable jobs) {
    learning = true;
    try {
      jobs.run();
    } finally {
      learning = false;
    }
  }

  /** Returns the pixels of the defects, in a mask with a plane for each channel. */
  public LazyMask map() {
    Mask.Builder map = Mask.builder(size);
    for (Finding flaw : flaws) {
      RunLengthMask pixels = flaw.pixels();
      for (int channel : flaw.planes()) {
        IntStream.range(0, pixels.count())
            .forEach(
                run -> map.add(channel, pixels.row(run), pixels.start(run), pixels.length(run)));
      }
    }
    return LazyMask.of(map.build());
  }

  /**
   * Returns how clearly an image of the camera's group has the defects, in standard deviations. It
   * is empty if the image clearly lacks them. A blank image says nothing either way, and gets 0.
   */
  OptionalDouble evidence(LazyImage image) {
    double sum = 0;
    double usual = 0;
    int count = 0;
    for (int i = 0; i < probes.length; i++) {
      double rank = rank(image, probes[i], image.slices() / 2, image.frames() / 2);
      if (!Double.isNaN(rank)) {
        sum += Math.signum(usualRanks[i]) * rank;
        usual += Math.abs(usualRanks[i]);
        count++;
      }
    }
    double deviation = RANK_DEVIATION * Math.sqrt(Math.max(1, count));
    return sum < SHOWN * deviation && usual - sum > MISSING * deviation
        ? OptionalDouble.empty()
        : OptionalDouble.of(sum / deviation);
  }

  /** Returns a pixel's rank among its neighbours, from -1/2 to 1/2, or NaN if they all equal it. */
  private static double rank(LazyImage image, int[] probe, int slice, int frame) {
    Interval around =
        Intervals.intersect(
            image,
            Intervals.createMinSize(
                probe[0] - 1, probe[1] - 1, probe[2], slice, frame, 3, 3, 1, 1, 1));
    SampleBlock block = image.read(around);
    double own = block.get(block.index(probe[0], probe[1], probe[2], slice, frame));
    double[] signs =
        IntStream.range(0, block.size())
            .mapToDouble(i -> Math.signum(own - block.get(i)))
            .toArray();
    return Arrays.stream(signs).allMatch(sign -> sign == 0)
        ? Double.NaN
        : Arrays.stream(signs).sum() / (2 * (signs.length - 1));
  }
}
