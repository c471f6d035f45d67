package lacuna.imagej.image;

import ij.gui.Plot;
import java.util.Arrays;

/** Plots the convergence of a solver. */
public final class ConvergencePlot {
  private ConvergencePlot() {}

  /** Returns a plot of a measure against the iteration, on a log scale if it spans decades. */
  public static Plot create(String title, String caption, String measure, double[] values) {
    double[] iterations = new double[values.length];
    Arrays.setAll(iterations, i -> i);
    double[] finite = Arrays.stream(values).map(v -> Double.isFinite(v) ? v : Double.NaN).toArray();
    double low = Arrays.stream(finite).filter(Double::isFinite).min().orElse(0);
    double high = Arrays.stream(finite).filter(Double::isFinite).max().orElse(0);
    Plot plot = new Plot(title, "Iteration", measure);
    // Two plots of this size fit one above the other on a laptop's screen.
    plot.setFrameSize(440, 180);
    plot.addLabel(0, 0, caption);
    plot.setColor("blue");
    plot.add(values.length > 30 ? "line" : "connected circle", iterations, finite);
    plot.setAxisYLog(low > 0 && high > 100 * low);
    return plot;
  }
}
