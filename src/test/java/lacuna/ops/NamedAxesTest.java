package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import lacuna.testing.ImageWithTruth;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.IntervalView;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;

/** The Ops honour the axes of an ImgPlus or a Dataset, here a double with the same methods. */
class NamedAxesTest {
  record AxisType(String getLabel) {}

  record CalibratedAxis(AxisType type, String unit) {}

  /** Has the methods and the constructor that Lacuna calls on imagej-common's ImgPlus. */
  public static final class ImgPlusDouble extends IntervalView<FloatType> {
    private final String[] labels;
    private final double depth;
    String depthUnit = "micron";

    public ImgPlusDouble(Img<FloatType> image, ImgPlusDouble metadata) {
      this(image, String.join(" ", metadata.labels), metadata.depth);
    }

    ImgPlusDouble(RandomAccessibleInterval<FloatType> image, String labels, double depth) {
      super(image, image);
      this.labels = labels.split(" ");
      this.depth = depth;
    }

    public CalibratedAxis axis(int d) {
      return new CalibratedAxis(new AxisType(labels[d]), labels[d].equals("Z") ? depthUnit : "µm");
    }

    public double averageScale(int d) {
      return labels[d].equals("Z") ? depth : labels[d].equals("Time") ? 30 : 0.5;
    }
  }

  private static final InpaintOptions PLAIN = InpaintOptions.defaults();

  /** The middle plane is 1000 and has a hole. The others are 0. */
  private static final ImageWithTruth PROBLEM =
      ImageWithTruth.of(
          (x, y, c) -> c == 1 ? 1000 : 0,
          (x, y, c) -> c == 1 && Math.hypot(x - 10, y - 8) < 5,
          20,
          16,
          3);

  private static ImgPlusDouble image(String labels, double depth) {
    return new ImgPlusDouble(PROBLEM.image(PROBLEM.damaged(0)), labels, depth);
  }

  private static float centre(RandomAccessibleInterval<FloatType> image, InpaintOptions options) {
    return Inpaint.harmonic(image, PROBLEM.maskImage(), options).getAt(10, 8, 1).get();
  }

  @Test
  void channelsAreNotTakenForSlices() {
    assertEquals(1000, centre(image("X Y Channel", 1), PLAIN));
    ImgPlusDouble image = image("X Y Channel", 1);
    Inpaint.inPlace(Method.HARMONIC, image, PROBLEM.mask(), PLAIN);
    assertEquals(1000, image.getAt(10, 8, 1).get());
  }

  @Test
  void slicesHaveTheirSpacingAndFramesHaveNone() {
    Img<FloatType> plain = PROBLEM.image(PROBLEM.damaged(0));
    assertEquals(centre(plain, PLAIN.withSpacing(1, 1, 4)), centre(image("X Y Z", 2), PLAIN));
    assertEquals(centre(plain, PLAIN), centre(image("X Y Time", 2), PLAIN));
  }

  @Test
  void theSpacingFollowsTheUnitsAndSurvivesAGivenLayout() {
    float expected = centre(image("X Y Z", 2), PLAIN);
    ImgPlusDouble inNanometres = image("X Y Z", 2000);
    inNanometres.depthUnit = "nm";
    assertEquals(expected, centre(inNanometres, PLAIN), 0.01);
    assertEquals(expected, centre(inNanometres, PLAIN.withLayout("XYZ")), 0.01);
  }

  @Test
  void theResultHasTheAxesAndTheCalibrationOfTheImage() {
    ImgPlusDouble result = (ImgPlusDouble) Inpaint.harmonic(image("X Y Z", 2), PROBLEM.maskImage());
    assertEquals("Z", result.axis(2).type().getLabel());
    assertEquals(2, result.averageScale(2));
  }

  @Test
  void anUnnamedAxisOrAGivenLayoutMeansWhatItDoesInAPlainImage() {
    float plain = centre(PROBLEM.image(PROBLEM.damaged(0)), PLAIN);
    assertTrue(plain < 100);
    assertEquals(plain, centre(image("X Y Unknown", 1), PLAIN));
    assertEquals(plain, centre(image("X Y Channel", 1), PLAIN.withLayout("XYZ")));
  }

  @Test
  void interleavedChannelsKeepTheirOrderInEveryOutput() {
    ImgPlusDouble image =
        new ImgPlusDouble(
            Views.moveAxis(PROBLEM.image(PROBLEM.damaged(0)), 2, 0), "Channel X Y", 1);
    Mask mask = Mask.of(Views.moveAxis(PROBLEM.maskImage(), 2, 0));
    assertEquals(1000, Inpaint.run(Method.TV, image, mask, PLAIN).getAt(1, 10, 8).get());
    Report report = Inpaint.inPlace(Method.AUTO, image, mask, PLAIN.withUncertainty(true));
    assertEquals(1000, image.getAt(1, 10, 8).get());
    assertEquals(mask, report.filled());
    assertArrayEquals(
        new long[] {3, 20, 16}, report.uncertainty().orElseThrow().dimensionsAsLongArray());
  }

  @Test
  void aMaskIsMatchedByTheNamesOfItsAxes() {
    Img<FloatType> image = ArrayImgs.floats(8, 8, 2, 3);
    image.getAt(4, 4, 1, 2).set(7);
    Img<FloatType> mask = ArrayImgs.floats(8, 8, 3);
    mask.getAt(4, 4, 2).set(1);
    ImgPlusDouble named = new ImgPlusDouble(image, "X Y Channel Z", 1);
    assertEquals(
        0, Inpaint.harmonic(named, new ImgPlusDouble(mask, "X Y Z", 1)).getAt(4, 4, 1, 2).get());
    assertThrows(
        BadInputException.class,
        () -> Inpaint.harmonic(named, new ImgPlusDouble(mask, "X Y Time", 1)));
  }
}
