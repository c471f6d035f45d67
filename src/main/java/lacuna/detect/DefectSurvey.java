package lacuna.detect;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.region.AxisLayout;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/**
 * The first pass of a search for defects, and what the image's tiles then share. All findings are
 * those of {@link #findings} followed by those of each tile in turn.
 */
public final class DefectSurvey implements Serializable {
  private static final long serialVersionUID = 1;

  private final ArrayList<ArrayList<Finding>> found = new ArrayList<>();
  private final ArrayList<String> notes;
  private final int[][] pictures;
  private final int width;
  private final int height;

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
    DefectMap map = new DefectSearch(image, layout, colour, criteria, run).find();
    WindowSource source = WindowSource.of(image);
    width = source.width;
    height = source.height;
    pictures = new PlaneGroups(layout, source.planes, colour).pictures();
    notes = new ArrayList<>(map.notes());
    for (int[] picture : pictures) {
      ArrayList<Finding> own = new ArrayList<>(map.findings);
      own.removeIf(finding -> java.util.Arrays.binarySearch(picture, finding.firstPlane()) < 0);
      found.add(own);
    }
  }

  /**
   * Returns the pixels, on the grid of one plane, that are defective all through a stack of planes
   * from one camera. The planes may show unrelated scenes. See {@link DefectCriteria#sensorMap}.
   */
  public static RunLengthMask sensorMap(
      RandomAccessibleInterval<? extends RealType<?>> stack,
      AxisLayout layout,
      boolean colour,
      DefectCriteria criteria,
      RunContext run) {
    DefectCriteria fixed = criteria.copy();
    fixed.fixed = true;
    DefectSurvey survey = new DefectSurvey(stack, layout, colour, fixed, run);
    RunLengthMask.Builder map = new RunLengthMask.Builder(survey.width, survey.height);
    survey.found.get(0).stream()
        .filter(finding -> finding.kind().isOnSensor() && criteria.takes(finding))
        .forEach(finding -> map.add(finding.pixels()));
    return map.build();
  }

  /** Returns the findings that belong to no tile, since they lie in many planes. */
  public List<Finding> findings() {
    return Collections.emptyList();
  }

  /** Returns sentences that the user should see. */
  public List<String> notes() {
    return Collections.unmodifiableList(notes);
  }

  /** Returns the number of tiles, which depends only on the image's size. */
  public int tiles() {
    return pictures.length;
  }

  /** Returns the planes in which a tile lies. Tiles come in the order of their first planes. */
  public int[] planes(int tile) {
    return pictures[tile].clone();
  }

  /** Returns about how many bytes the search of one tile holds at once. */
  public long bytesPerTile() {
    return 16L * width * height * pictures[0].length;
  }

  /**
   * Searches one tile. Tiles can be searched in any order, and at the same time.
   *
   * @param image the image that was surveyed, or an equal one
   */
  public List<Finding> search(
      int tile, RandomAccessibleInterval<? extends RealType<?>> image, RunContext run) {
    return new ArrayList<>(found.get(tile));
  }
}
