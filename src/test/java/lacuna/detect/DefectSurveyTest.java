package lacuna.detect;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Random;
import lacuna.core.CounterRandom;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import lacuna.detect.GeneratedScene.Field;
import lacuna.ops.DefectOptions;
import lacuna.ops.DefectReport;
import lacuna.ops.Defects;
import lacuna.ops.Mask;
import lacuna.region.AxisLayout;
import net.imglib2.FinalInterval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.cell.CellImgFactory;
import net.imglib2.loops.LoopBuilder;
import net.imglib2.position.FunctionRandomAccessible;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;

/** What a stack tells that one plane does not, and how a large image is cut up. */
class DefectSurveyTest {
  private static final int SIDE = 64;
  private static final DefectOptions FILM = DefectOptions.defaults().withLayout("XYT");
  private static final RunContext RUN = RunContext.quiet(new WorkerPool(1, () -> false));

  private final Random random = new Random(4);

  /** Returns an image with noise of 10. */
  private Img<FloatType> image(Field field, long... size) {
    Img<FloatType> image = ArrayImgs.floats(size);
    int i = 0;
    for (FloatType pixel : image) {
      int row = i / (int) size[0];
      pixel.setReal(
          field.at(i++ % size[0], row % size[1], row / (int) size[1]) + 10 * random.nextGaussian());
    }
    return image;
  }

  private static double wells(double x, double y, int well) {
    return GeneratedScene.cells(x + 97 * well, y + 61 * well);
  }

  private static String places(DefectReport found) {
    return found.findings().stream()
        .filter(finding -> !finding.action().equals("left"))
        .map(finding -> finding.x() + "," + finding.y() + " in " + finding.planes().length)
        .sorted()
        .toList()
        .toString();
  }

  private static List<Finding> flaws(Img<FloatType> stack, String axes) {
    AxisLayout layout = new AxisLayout(stack.dimensionsAsLongArray(), axes);
    return DefectSurvey.cameraFlaws(stack, layout, false, new DefectCriteria(), RUN);
  }

  @Test
  void stuckAndFlickeringPixelsCountOnce() {
    Img<FloatType> film =
        image(
            (x, y, t) -> GeneratedScene.cells(x, y) + (x == 40 && y == 9 && t % 5 == 0 ? 80 : 0),
            SIDE,
            SIDE,
            30);
    for (int t = 0; t < 30; t++) {
      film.getAt(20, 30, t).setReal(GeneratedScene.cells(20, 30));
    }
    assertEquals("[20,30 in 30, 40,9 in 30]", places(Defects.search(film, FILM)));
  }

  @Test
  void aHitThatTextureHidesShowsBesideTheAdjacentPlanes() {
    Field scene =
        (x, y, t) ->
            GeneratedScene.cells(11 * x + 2 * t, 13 * y)
                + (t == 1 && x % 20 == 9 && y == 30 ? 260 : 0);
    assertEquals(
        "[29,30 in 1, 49,30 in 1, 9,30 in 1]",
        places(Defects.search(image(scene, SIDE, SIDE, 3), FILM)));
  }

  @Test
  void aCamerasFlawsAreFoundInOtherFieldsAndKeepTheirChannelAndGain() {
    Field camera =
        (x, y, plane) ->
            wells(x, y, plane) * (plane % 2 == 1 && x == 50 ? 0.8 : 1)
                + (plane % 2 == 0 && x == 7 && y == 11 ? 40 : 0);
    List<Finding> flaws = flaws(image(camera, SIDE, SIDE, 2, 24), "XYCT");
    assertEquals(2, flaws.size());
    assertArrayEquals(new int[] {1}, flaws.get(1).planes());

    Img<FloatType> field = image(camera, SIDE, SIDE, 2);
    DefectReport found =
        Defects.search(field, DefectOptions.defaults().withLayout("XYC").withCamera(flaws));
    assertEquals("1 bad line, 1 spot", found.summary());
    found.correct(field);
    assertEquals(wells(50, 20, 1), field.getAt(50, 20, 1).get(), 40);
  }

  @Test
  void stillPunctaAreNotTheCameras() {
    Field puncta =
        (x, y, t) ->
            200
                + (200 + 9 * x)
                    * Math.exp(
                        -(Math.pow(Math.IEEEremainder(x, 11.3), 2)
                                + Math.pow(Math.IEEEremainder(y, 9.6), 2))
                            / 1.2);
    assertEquals(List.of(), flaws(image(puncta, SIDE, SIDE, 24), "XYT"));
  }

  @Test
  void aWidePlaneIsSearchedInTilesWhichLeaveNoSeam() throws IOException, ClassNotFoundException {
    Field damaged =
        (x, y, t) -> 1000 * (y == 20 ? 0.8 : 1) + (Math.abs(x - 1299.5) < 1 && y == 8 ? 5000 : 0);
    Img<FloatType> wide = new CellImgFactory<>(new FloatType(), 300, 7).create(2600, 40);
    LoopBuilder.setImages(image(damaged, 2600, 40), wide).forEachPixel((from, to) -> to.set(from));
    DefectReport found = Defects.search(wide, DefectOptions.defaults());
    assertEquals(
        Mask.builder(2600, 40).add(0, 8, 1299, 2).add(0, 20, 0, 2600).build(), found.defects());

    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    AxisLayout layout = new AxisLayout(wide.dimensionsAsLongArray(), null);
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(new DefectSurvey(wide, layout, false, new DefectCriteria(), RUN));
    }
    DefectSurvey copy =
        (DefectSurvey)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertEquals(2, copy.tiles());
    Finding right = copy.search(1, wide, RUN).get(0);
    assertEquals(1300, right.pixels().start(0));
    assertEquals(1000, right.correction(0).restore(800, 2000, 20), 3);
  }

  @Test
  void aSurveyReadsABoundedSampleOfALongFilm() {
    long[] reads = {0};
    RandomAccessibleInterval<FloatType> film =
        Views.interval(
            new FunctionRandomAccessible<>(
                3,
                (at, pixel) -> pixel.setReal(CounterRandom.uniform(1, reads[0]++)),
                FloatType::new),
            new FinalInterval(16, 16, 100_000));
    AxisLayout layout = new AxisLayout(film.dimensionsAsLongArray(), "XYT");
    assertEquals(100_000, new DefectSurvey(film, layout, false, new DefectCriteria(), RUN).tiles());
    assertTrue(reads[0] < 100 * 16 * 16, reads[0] + " pixels were read");
  }
}
