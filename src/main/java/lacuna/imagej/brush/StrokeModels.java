package lacuna.imagej.brush;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.core.IntensityRange;
import lacuna.core.OrderStatistics;
import lacuna.engine.MethodRegistry;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Model;
import lacuna.ops.Report;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/**
 * What earlier strokes have learned, which is most of a stroke's cost. A model serves a later
 * stroke of the same method and size whose surroundings hold no intensities that are new to it: one
 * that was learned on a blank background knows nothing about cells.
 */
public final class StrokeModels {
  private static final int MOST_KEPT = 8;

  /** The share of the pixels at each end that a range leaves out. */
  private static final double TAIL = 0.005;

  /** By what share of its span a model's range may be exceeded. */
  private static final double SLACK = 0.25;

  /** The newest first. */
  private final List<Learned> models;

  public StrokeModels() {
    this(Collections.emptyList());
  }

  private StrokeModels(List<Learned> models) {
    this.models = new ArrayList<>(models);
  }

  StrokeModels copy() {
    return new StrokeModels(models);
  }

  /**
   * Fills a stroke in place, and keeps what that has learned.
   *
   * @param size the brush's diameter
   * @param surroundings one plane around the stroke, with any channels along the third axis
   */
  public Report fill(
      Method method,
      int size,
      RandomAccessibleInterval<? extends RealType<?>> surroundings,
      Mask stroke,
      InpaintOptions options) {
    if (!MethodRegistry.learns(method.key())) {
      return Inpaint.inPlace(method, surroundings, stroke, options);
    }
    IntensityRange[] ranges = ranges(surroundings, stroke);
    Model earlier =
        models.stream()
            .filter(each -> each.method == method && each.size == size && each.covers(ranges))
            .map(each -> each.model)
            .findFirst()
            .orElse(null);
    Model model =
        Inpaint.learn(
            method, surroundings, stroke, earlier == null ? options : options.withModel(earlier));
    if (!model.equals(earlier)) {
      models.add(0, new Learned(method, size, ranges, model));
      models.subList(Math.min(MOST_KEPT, models.size()), models.size()).clear();
    }
    return Inpaint.inPlace(method, surroundings, stroke, options.withModel(model));
  }

  /** Returns each channel's range, from every second known pixel of every second row. */
  private static IntensityRange[] ranges(
      RandomAccessibleInterval<? extends RealType<?>> image, Mask stroke) {
    boolean layered = image.numDimensions() > 2;
    IntensityRange[] ranges = new IntensityRange[layered ? (int) image.dimension(2) : 1];
    RandomAccess<? extends RealType<?>> pixel = image.randomAccess();
    RandomAccess<? extends RealType<?>> painted = stroke.asImage().randomAccess();
    for (int c = 0; c < ranges.length; c++) {
      if (layered) {
        pixel.setPosition(c, 2);
      }
      OrderStatistics values = new OrderStatistics();
      for (int y = 0; y < image.dimension(1); y += 2) {
        for (int x = 0; x < image.dimension(0); x += 2) {
          pixel.setPosition(x, 0);
          pixel.setPosition(y, 1);
          painted.setPosition(x, 0);
          painted.setPosition(y, 1);
          double value = pixel.get().getRealDouble();
          if (painted.get().getRealDouble() == 0 && Double.isFinite(value)) {
            values.add(value);
          }
        }
      }
      ranges[c] = new IntensityRange(values.at(TAIL), values.at(1 - TAIL));
    }
    return ranges;
  }

  private static final class Learned {
    final Method method;
    final int size;
    final Model model;
    private final List<IntensityRange> ranges;

    Learned(Method method, int size, IntensityRange[] ranges, Model model) {
      this.method = method;
      this.size = size;
      this.ranges = Arrays.asList(ranges);
      this.model = model;
    }

    boolean covers(IntensityRange... others) {
      for (int c = 0; c < others.length; c++) {
        IntensityRange own = ranges.get(c);
        double slack = SLACK * (own.high() - own.low());
        if (!(others[c].low() >= own.low() - slack && others[c].high() <= own.high() + slack)) {
          return false;
        }
      }
      return true;
    }
  }
}
