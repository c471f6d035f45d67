package lacuna.engine;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lacuna.core.PixelBox;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.solver.ChannelVolume;
import lacuna.solver.DerivedVolume;
import lacuna.solver.MaskedVolume;
import lacuna.solver.auto.BlendModel;
import lacuna.solver.auto.CroppedVolume;
import lacuna.solver.motion.PlaneWindow;
import lacuna.solver.motion.SpatialEstimator;
import org.jspecify.annotations.Nullable;

/**
 * Fills a film's held-out pixels from their surroundings alone, so that cross-validation can
 * compare that with the prediction from other frames. It works on a box around the pixels, and does
 * not write to the film.
 */
final class HeldOutSpatialFill implements SpatialEstimator {
  /** The planes on each side that a linked axis contributes. */
  private static final int ACROSS = 8;

  private final IntFunction<@Nullable BlendModel> models;
  private final String filmAxes;
  private final String spatialAxes;
  private final boolean vectorial;

  HeldOutSpatialFill(
      IntFunction<@Nullable BlendModel> models,
      String filmAxes,
      String spatialAxes,
      boolean vectorial) {
    this.models = models;
    this.filmAxes = filmAxes;
    this.spatialAxes = spatialAxes;
    this.vectorial = vectorial;
  }

  @Override
  public void estimate(
      MaskedVolume volume,
      int t,
      int z,
      PlaneWindow window,
      double[][] values,
      double[][] deviations,
      RunContext run) {
    RunLengthMask wanted = volume.wantedInAnyChannel();
    if (wanted.isEmpty()) {
      return;
    }
    PixelBox holes = PixelBox.around(wanted);
    int[] whole = volume.size();
    int[] origin = new int[whole.length];
    int[] size = new int[whole.length];
    for (int axis = 0; axis < whole.length; axis++) {
      int at = axis == whole.length - 1 ? t : z;
      int margin = axis < 2 ? (spatialAxes.isEmpty() ? 48 : 16) : isLinked(axis) ? ACROSS : 0;
      origin[axis] = Math.max(0, (axis < 2 ? holes.start[axis] : at) - margin);
      size[axis] =
          Math.min(whole[axis], (axis < 2 ? holes.end(axis) : at + 1) + margin) - origin[axis];
    }
    int[] axes =
        IntStream.range(0, whole.length).filter(axis -> axis < 2 || isLinked(axis)).toArray();
    for (int c = 0; c < (vectorial ? 1 : volume.channels()); c++) {
      MaskedVolume crop =
          new CroppedVolume(vectorial ? volume : new ChannelVolume(volume, c), origin, size, axes);
      BlendModel model = models.apply(c);
      if (model != null
          && !crop.wantedInAnyChannel().isEmpty()
          && !crop.missingInAnyChannel().isAll()) {
        Recorder errors = new Recorder(crop, origin, window, deviations, c);
        model.fill(
            new Recorder(crop, origin, window, values, c),
            errors.access(),
            SpatialBlend.PIECEWISE,
            run);
      }
    }
  }

  private boolean isLinked(int axis) {
    return spatialAxes.indexOf(filmAxes.charAt(axis - 2)) >= 0;
  }

  /** A box that reads the film, and writes into arrays over a window. */
  private static final class Recorder extends DerivedVolume {
    private final int[] origin;
    private final PlaneWindow window;
    private final double[][] written;
    private final int firstChannel;

    Recorder(
        MaskedVolume crop, int[] origin, PlaneWindow window, double[][] written, int firstChannel) {
      super(crop, crop::wanted, crop::missing);
      this.origin = origin;
      this.window = window;
      this.written = written;
      this.firstChannel = firstChannel;
    }

    @Override
    public Access access() {
      Access film = base.access();
      int height = wanted(0).size(1);
      return new Access() {
        @Override
        public void read(int channel, int row, int x, int length, double[] target) {
          film.read(channel, row, x, length, target);
        }

        @Override
        public void write(int channel, int row, int x, int length, double[] source) {
          System.arraycopy(
              source,
              0,
              written[firstChannel + channel],
              window.index(origin[0] + x, origin[1] + row % height),
              length);
        }
      };
    }
  }
}
