package lacuna.job.record;

import static lacuna.image.Xyczt.C;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.IntervalMasks;
import lacuna.job.task.Monitors;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import net.imglib2.Interval;

/**
 * How many pixels of one object, such as a cell, were filled or corrected. A pixel counts once, and
 * is filled if it is so in any channel.
 */
public final class ObjectShare {
  private long pixels;
  private long filled;
  private long corrected;

  public long pixels() {
    return pixels;
  }

  /** Returns the share from 0 to 1, or NaN if the object has no pixels. */
  public double filledShare() {
    return (double) filled / pixels;
  }

  public double correctedShare() {
    return (double) corrected / pixels;
  }

  /**
   * Counts a part of the object.
   *
   * @param box a rectangle of one slice and frame, with the channels that count
   * @param object the object's pixels there, in a mask of one plane
   */
  public void add(JobRecord record, Interval box, Mask object) {
    Mask invented = IntervalMasks.flatten(record.filled.in(box), C);
    pixels += object.count();
    filled += invented.intersect(object).count();
    corrected +=
        IntervalMasks.flatten(record.corrected.in(box), C)
            .minus(invented)
            .intersect(object)
            .count();
  }

  /**
   * Measures each value of a label image other than 0, in rising order.
   *
   * @param part the whole image, with the channels that count
   * @param labels an image of one channel that is {@linkplain ImageShapes#match matched}
   */
  public static SortedMap<Double, ObjectShare> ofLabels(
      JobRecord record, Interval part, LazyImage labels, Monitor monitor) {
    SortedMap<Double, ObjectShare> objects = new TreeMap<>();
    Interval first = Xyczt.with(part, C, 0, 1);
    for (Interval band : Xyczt.cells(LazyImage.bandGrid(first.dimensionsAsLongArray()), first)) {
      Monitors.stopIfCancelled(monitor);
      SampleBlock values = ImageShapes.readCompanion(labels, band);
      Interval box = Xyczt.with(band, C, part.min(C), part.max(C) + 1);
      Mask invented = IntervalMasks.flatten(record.filled.in(box), C);
      count(IntervalMasks.none(band).invert(), values, objects, (one, n) -> one.pixels += n);
      count(invented, values, objects, (one, n) -> one.filled += n);
      count(
          IntervalMasks.flatten(record.corrected.in(box), C).minus(invented),
          values,
          objects,
          (one, n) -> one.corrected += n);
    }
    return objects;
  }

  /** Hands each stretch of one label within a mask to that label's object. */
  private static void count(
      Mask mask,
      SampleBlock labels,
      Map<Double, ObjectShare> objects,
      ObjIntConsumer<ObjectShare> counter) {
    mask.forEachRun(
        (only, y, x, length) -> {
          int end = labels.row(0, y) + x + length;
          for (int start = end - length, i = start; start < end; start = i) {
            double label = labels.get(i++);
            while (i < end && labels.get(i) == label) {
              i++;
            }
            if (label != 0 && !Double.isNaN(label)) {
              counter.accept(objects.computeIfAbsent(label, key -> new ObjectShare()), i - start);
            }
          }
        });
  }
}
