package lacuna.job.fill;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import lacuna.core.IntensityRange;
import lacuna.core.OrderStatistics;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import lacuna.ops.Mask;
import lacuna.ops.Model;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the models that earlier jobs of one method have learned. Learning takes most of the time of
 * a small job, such as one stroke of the brush, so reusing a model makes the next stroke faster.
 *
 * <p>A model is reused only for pixels whose intensities lie roughly within the range that it was
 * learned on. A model that was learned on blank background, for example, would fill cells badly.
 */
public final class ModelCache implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST_KEPT = 8;

  /** The share of the pixels at each end that a range leaves out. */
  private static final double TAIL = 0.005;

  /** By what share of its span a model's range may be exceeded. */
  private static final double SLACK = 0.25;

  /** The newest first. */
  private final ArrayList<Learned> models;

  public ModelCache() {
    this(Collections.emptyList());
  }

  private ModelCache(List<Learned> models) {
    this.models = new ArrayList<>(models);
  }

  public ModelCache copy() {
    return new ModelCache(models);
  }

  /**
   * Returns an earlier model that suits some pixels, or else learns one and keeps it.
   *
   * @param learn learns from the pixels, or returns the model that it is given if that fits them
   */
  Model model(SampleBlock pixels, Mask holes, Function<@Nullable Model, Model> learn) {
    IntensityRange[] ranges = ranges(pixels, holes);
    Model earlier =
        models.stream()
            .filter(each -> each.covers(ranges))
            .map(each -> each.model)
            .findFirst()
            .orElse(null);
    Model model = learn.apply(earlier);
    if (!model.equals(earlier)) {
      models.add(0, new Learned(ranges, model));
      models.subList(Math.min(MOST_KEPT, models.size()), models.size()).clear();
    }
    return model;
  }

  /** Returns each channel's range, from every second known pixel of every second row. */
  private static IntensityRange[] ranges(SampleBlock pixels, Mask holes) {
    OrderStatistics[] values = new OrderStatistics[(int) pixels.dimension(Xyczt.C)];
    Arrays.setAll(values, channel -> new OrderStatistics());
    holes
        .expand(pixels.dimensionsAsLongArray())
        .invert()
        .forEachRun(
            (plane, y, start, length) -> {
              for (int x = start; y % 2 == 0 && x < start + length; x += 2) {
                double value = pixels.get(pixels.row(plane, y) + x);
                if (Double.isFinite(value)) {
                  values[plane % values.length].add(value);
                }
              }
            });
    return Arrays.stream(values)
        .map(own -> new IntensityRange(own.at(TAIL), own.at(1 - TAIL)))
        .toArray(IntensityRange[]::new);
  }

  private static final class Learned implements Serializable {
    private static final long serialVersionUID = 1L;
    final Model model;
    private final IntensityRange[] ranges;

    Learned(IntensityRange[] ranges, Model model) {
      this.ranges = ranges.clone();
      this.model = model;
    }

    boolean covers(IntensityRange... others) {
      for (int c = 0; c < others.length; c++) {
        IntensityRange own = ranges[c];
        double slack = SLACK * (own.high() - own.low());
        if (!(others[c].low() >= own.low() - slack && others[c].high() <= own.high() + slack)) {
          return false;
        }
      }
      return true;
    }
  }
}
