package lacuna.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which values count as outliers. */
class IntensityHistogramTest {
  /** Returns the histogram of 100 to 199, each a hundred times, and of some more values. */
  private static IntensityHistogram of(DoubleStream more) {
    double[] values =
        DoubleStream.concat(IntStream.range(0, 10_000).mapToDouble(i -> 100 + i % 100), more)
            .toArray();
    IntensityHistogram part = new IntensityHistogram();
    part.add(values, values.length);
    IntensityHistogram whole = new IntensityHistogram();
    whole.addBins(part.bins());
    return whole;
  }

  private static void assertRange(double low, double high, IntensityRange range) {
    assertArrayEquals(new double[] {low, high}, new double[] {range.low(), range.high()});
  }

  @Test
  void aFewFarValuesOrOneRepeatedValueAreOutliers() {
    assertRange(100, 199, of(DoubleStream.of(-5000, 65535, 1e9, Double.NaN)).parameterRange());
    assertRange(100, 199, of(DoubleStream.generate(() -> -9999).limit(3000)).parameterRange());
  }

  @Test
  void anObjectWithFlanksOrWithManyPixelsIsNot() {
    assertRange(100, 9000, of(DoubleStream.of(400, 1500, 9000)).parameterRange());
    assertRange(100, 5499, of(IntStream.range(5000, 5500).asDoubleStream()).parameterRange());
  }

  @Test
  void aPeakThatDwarfsAllElseIsDataButSetsNoScale() {
    IntensityHistogram histogram = of(DoubleStream.iterate(400, value -> 3 * value).limit(8));
    assertRange(100, 874_800, histogram.inlierRange());
    assertRange(100, 199, histogram.parameterRange());
  }

  @Test
  void aHugeValueIsNoDataUnlessOthersAreHugeToo() {
    assertEquals(-3.4e38, of(DoubleStream.of(-3.4e38)).noDataValue());
    assertEquals(Double.NaN, of(DoubleStream.of(3.4e38, 1e25)).noDataValue());
  }
}
