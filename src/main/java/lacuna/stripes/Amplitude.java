package lacuna.stripes;

import java.io.Serializable;
import java.util.List;

/** How strongly a field of stripes shows at a brightness a: constant + linear a. */
final class Amplitude implements Serializable {
  private static final long serialVersionUID = 1;

  /** The candidates' linear parts, from stripes that add to stripes that multiply. */
  private static final double[] LINEAR_SHARES = {0, 0.4, 0.67, 0.83, 0.93, 0.98};

  /** Stripes are taken to be constant over so many cells while the candidates are compared. */
  private static final int RUN = 12;

  final double constant;
  final double linear;

  Amplitude(double constant, double linear) {
    this.constant = constant;
    this.linear = linear;
  }

  /** Returns the amplitude, 1 at a brightness of 1, that explains most of the differences. */
  static Amplitude bestFor(List<DifferenceMoments> scales) {
    double[] explained = new double[LINEAR_SHARES.length];
    for (DifferenceMoments m : scales) {
      int runs = Math.max(1, m.w.length / RUN);
      float[][] w = FloatRows.resample(m.w, runs);
      float[][] wa = FloatRows.resample(m.wa, runs);
      float[][] waa = FloatRows.resample(m.waa, runs);
      float[][] wc = FloatRows.resample(m.wc, runs);
      float[][] wca = FloatRows.resample(m.wca, runs);
      for (int n = 0; n < explained.length; n++) {
        for (int y = 0; y < runs; y++) {
          explained[n] += candidate(n).explained(w[y], wa[y], waa[y], wc[y], wca[y]);
        }
      }
    }
    int best = 0;
    for (int n = 1; n < explained.length; n++) {
      best = explained[n] > explained[best] ? n : best;
    }
    return candidate(best);
  }

  private static Amplitude candidate(int n) {
    return new Amplitude(1 - LINEAR_SHARES[n], LINEAR_SHARES[n]);
  }

  private double explained(float[] w, float[] wa, float[] waa, float[] wc, float[] wca) {
    double sum = 0;
    for (int x = 0; x < w.length; x++) {
      double pull = constant * wc[x] + linear * wca[x];
      double weight = constant * (constant * w[x] + 2 * linear * wa[x]) + linear * linear * waa[x];
      sum += weight > 0 ? pull * pull / weight : 0;
    }
    return sum;
  }

  /** Returns the amplitude a - pivot that is orthogonal to this one under the weights. */
  Amplitude complement(List<DifferenceMoments> scales) {
    double top = 0;
    double bottom = Double.MIN_NORMAL;
    for (DifferenceMoments moments : scales) {
      top += moments.meanWeight(this, new Amplitude(0, 1));
      bottom += moments.meanWeight(this, new Amplitude(1, 0));
    }
    return new Amplitude(-top / bottom, 1);
  }
}
