package lacuna.detect;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.detect.beads.BeadDetector;
import lacuna.detect.dust.DustDetector;
import lacuna.detect.frames.CorruptFrameDetector;
import lacuna.detect.gaps.ConstantRegionDetector;
import lacuna.detect.gaps.DataBarDetector;
import lacuna.detect.gaps.MarkedPixelDetector;
import lacuna.detect.gaps.SaturationDetector;
import lacuna.detect.ink.InkDetector;
import lacuna.detect.lines.LineDetector;
import lacuna.detect.lines.SharedStreaks;
import lacuna.detect.scratches.ScratchDetector;
import lacuna.detect.spots.SharedSpots;
import lacuna.detect.spots.SpotDetector;
import lacuna.region.AxisLayout;
import lacuna.region.ImagePlaneSource;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.IntegerType;
import net.imglib2.type.numeric.RealType;

/**
 * The first pass of a search for defects, and what the image's tiles then share. The survey reads a
 * sample of the planes, and finds what lies in many of them: the camera's flaws, and dust. A tile
 * is a rectangle of bounded size, in the channels of one slice and frame.
 *
 * <p>All findings are those of {@link #findings} followed by those of each tile in turn.
 */
public final class DefectSurvey implements Serializable {
  private static final long serialVersionUID = 2;

  /** The detectors, in the order in which they search a window: what covers most comes first. */
  private static final DefectDetector[] DETECTORS = {
    new MarkedPixelDetector(),
    new DataBarDetector(),
    new CorruptFrameDetector(),
    new LineDetector(),
    new ConstantRegionDetector(),
    new InkDetector(),
    new ScratchDetector(),
    new BeadDetector(),
    new SpotDetector(),
    new SaturationDetector()
  };

  /** The most channels in a tile. */
  private static final int CHANNELS = 8;

  /** About the most findings that are kept although they are left, in the image and in a tile. */
  private static final int MOST_LEFT = 50_000;

  private static final int MOST_LEFT_IN_TILE = 2000;

  private final DefectCriteria criteria;
  private final PlaneGroups groups;
  private final TileGrid grid;
  private final ArrayList<Finding> findings = new ArrayList<>();
  private final ArrayList<String> notes = new ArrayList<>();

  /**
   * For each separate channel, the camera's sure flaws as one finding, or none. Tiles skip them.
   */
  private final Finding[][] known;

  /**
   * Surveys an image.
   *
   * @param colour whether the channels are the colours of one picture, which share their defects
   */
  public DefectSurvey(
      RandomAccessibleInterval<? extends RealType<?>> image,
      AxisLayout layout,
      boolean colour,
      DefectCriteria criteria,
      RunContext run) {
    criteria.check();
    run.progress(0);
    this.criteria = criteria.copy();
    if (criteria.seeks(DefectKind.SATURATED) && Double.isNaN(criteria.fullScale)) {
      this.criteria.fullScale = fullScale(image, run.pool());
    }
    WindowSource source = new WindowSource(image);
    groups = new PlaneGroups(layout, source.planes, colour);
    grid = new TileGrid(source.width, source.height, criteria.margin());
    SensorSurvey sensor = new SensorSurvey(grid, criteria);
    List<Finding> given = givenFlaws(sensor, source.planes, run.part(0, 0.1));
    findings.addAll(bounded(given, MOST_LEFT_IN_TILE));

    known = new Finding[groups.separateChannels()][];
    boolean moves = false;
    for (int channel = 0; channel < known.length; channel++) {
      RunContext part =
          run.part(0.1 + 0.9 * channel / known.length, 0.1 + 0.9 * (channel + 1) / known.length);
      List<Finding> own = sensor.ofChannel(source, groups, channel, part.part(0, 0.7));
      RunLengthMask givenPixels = surePixels(given, groups.picture(channel, 0)[0]);
      own.removeIf(finding -> givenPixels.contains(finding.y(), finding.x()));
      RunLengthMask flaws = surePixels(own, groups.picture(channel, 0)[0]).union(givenPixels);
      known[channel] =
          flaws.isEmpty()
              ? new Finding[0]
              : new Finding[] {new Finding.Builder(DefectKind.SPOTS, flaws, 1, "").in(new int[1])};
      if (criteria.seeks(DefectKind.DUST)) {
        moves |=
            new DustDetector(source, groups, criteria, flaws)
                .search(channel, own, part.part(0.7, 1));
      }
      findings.addAll(bounded(own, Math.max(1, MOST_LEFT_IN_TILE / known.length)));
    }
    if (criteria.names(DefectKind.DUST) && !moves) {
      notes.add(DustDetector.NEEDS);
    }
    if (criteria.names(DefectKind.INK) && !InkDetector.canSearch(groups, criteria)) {
      notes.add(InkDetector.NEEDS);
    }
    run.progress(1);
  }

  private List<Finding> givenFlaws(SensorSurvey sensor, int planes, RunContext run) {
    List<Finding> given = new ArrayList<>();
    // The camera's flaws include those of its dark frames.
    if (criteria.camera != null) {
      given.addAll(sensor.ofCamera(criteria.camera, groups, planes));
    } else if (criteria.dark != null) {
      given.addAll(
          sensor.ofDarkFrames(
              new WindowSource(criteria.dark), IntStream.range(0, planes).toArray(), run));
    }
    return given;
  }

  /** Returns the pixels of the findings in a plane that are taken at the default sensitivity. */
  private RunLengthMask surePixels(List<Finding> some, int plane) {
    RunLengthMask.Builder pixels = new RunLengthMask.Builder(grid.width, grid.height);
    for (Finding finding : some) {
      if (finding.isSure() && finding.isIn(plane)) {
        pixels.add(finding.pixels());
      }
    }
    return pixels.build();
  }

  /** Returns an image's maximum if it can be where a camera saturates, else the top of its type. */
  public static double fullScale(
      RandomAccessibleInterval<? extends RealType<?>> image, WorkerPool pool) {
    double highest = new ImagePlaneSource(image).range(pool).high();
    boolean allBits = highest >= 255 && Long.bitCount((long) highest + 1) == 1;
    return allBits || !(image.getType() instanceof IntegerType)
        ? highest
        : image.getType().getMaxValue();
  }

  /**
   * Returns the flaws of a camera that some criteria take, for {@link DefectCriteria#camera}. Each
   * has the numbers of its channels as its planes.
   *
   * @param stack images from the camera, which may show unrelated scenes. Of fewer than four, only
   *     the criteria's dark frames tell anything.
   */
  public static List<Finding> cameraFlaws(
      RandomAccessibleInterval<? extends RealType<?>> stack,
      AxisLayout layout,
      boolean colour,
      DefectCriteria criteria,
      RunContext run) {
    DefectCriteria withoutDust = criteria.copy();
    withoutDust.includeInAuto(false, DefectKind.DUST);
    DefectSurvey survey = new DefectSurvey(stack, layout, colour, withoutDust, run);
    int[] firstPlanes = survey.groups.allChannels(0);
    List<Finding> flaws = new ArrayList<>();
    for (Finding finding : survey.findings) {
      if (finding.kind().isOnSensor() && criteria.takes(finding)) {
        int[] channels =
            IntStream.range(0, firstPlanes.length)
                .filter(c -> finding.isIn(firstPlanes[c]))
                .toArray();
        flaws.add(finding.movedTo(channels, channel -> firstPlanes[channel]));
      }
    }
    return flaws;
  }

  /** Returns the findings that belong to no tile, since they lie in many planes. */
  public List<Finding> findings() {
    return Collections.unmodifiableList(findings);
  }

  /** Returns sentences that the user should see. */
  public List<String> notes() {
    return Collections.unmodifiableList(notes);
  }

  /** Returns the number of tiles, which depends only on the image's size. */
  public int tiles() {
    return groups.planesPerChannel() * channelGroups() * grid.count();
  }

  private int channelGroups() {
    return (groups.separateChannels() - 1) / CHANNELS + 1;
  }

  private int[][] pictures(int tile) {
    int first = tile / grid.count() % channelGroups() * CHANNELS;
    int[][] pictures = new int[Math.min(CHANNELS, groups.separateChannels() - first)][];
    for (int k = 0; k < pictures.length; k++) {
      pictures[k] = groups.picture(first + k, tile / grid.count() / channelGroups());
    }
    return pictures;
  }

  /** Returns the planes in which a tile lies, in rising order. */
  public int[] planes(int tile) {
    int[][] pictures = pictures(tile);
    return pictures.length == 1 ? pictures[0] : PlaneGroups.joined(pictures);
  }

  /** Returns about how many bytes the search of one tile holds at once. */
  public long bytesPerTile() {
    return (criteria.seeks(DefectKind.SCRATCHES) || criteria.seeks(DefectKind.BEADS) ? 24 : 12)
        * grid.largestArea();
  }

  /**
   * Searches one tile. Tiles can be searched in any order, and at the same time.
   *
   * @param image the image that was surveyed, or an equal one
   */
  public List<Finding> search(
      int tile, RandomAccessibleInterval<? extends RealType<?>> image, RunContext run) {
    int[] box = grid.window(tile % grid.count());
    WindowSource source = new WindowSource(image).crop(box);
    int[][] pictures = pictures(tile);
    List<Finding> found = new ArrayList<>();
    for (int k = 0; k < pictures.length; k++) {
      DefectWindow window = new DefectWindow(source, groups, criteria, run.pool(), pictures[k]);
      for (Finding flaws : known[groups.colour ? 0 : groups.channel(pictures[k][0])]) {
        window.skip(flaws.lostWithin(box));
      }
      for (int step = 0; step < DETECTORS.length; step++) {
        DETECTORS[step].search(window);
        run.progress((k + (step + 1.0) / DETECTORS.length) / pictures.length);
      }
      found.addAll(window.findings);
    }
    if (pictures.length > 1) {
      found.addAll(SharedStreaks.find(found, source, pictures));
      SharedSpots.rescore(found);
    }
    List<Finding> placed = new ArrayList<>();
    Finding.place(found, grid, tile % grid.count(), criteria, placed);
    return bounded(placed, Math.max(2, Math.min(MOST_LEFT_IN_TILE, MOST_LEFT / tiles())));
  }

  /** Returns the findings that are taken, and up to so many of the others with the best scores. */
  private List<Finding> bounded(List<Finding> all, int mostLeft) {
    List<Finding> kept = new ArrayList<>();
    List<Finding> left = new ArrayList<>();
    for (Finding finding : all) {
      if (finding.score() >= DefectCriteria.leastScore(100)) {
        (criteria.takes(finding) ? kept : left).add(finding);
      }
    }
    if (left.size() > mostLeft) {
      left.sort(Comparator.comparingDouble(finding -> -finding.score()));
    }
    kept.addAll(left.subList(0, Math.min(mostLeft, left.size())));
    return kept;
  }
}
