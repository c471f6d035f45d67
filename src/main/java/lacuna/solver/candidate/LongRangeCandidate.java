package lacuna.solver.candidate;

import java.util.Arrays;
import java.util.stream.Stream;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.solver.DerivedVolume;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverSettings;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.adaptive.VarianceStabilizer;
import lacuna.solver.harmonic.HarmonicSolver;
import lacuna.solver.longrange.LongRangePrediction;
import lacuna.solver.longrange.LongRangePredictor;
import lacuna.solver.longrange.SparseValues;

/**
 * The estimate from distant parts of the image that look like a hole's surroundings ({@link
 * LongRangePredictor}). Its error on the rim is interpolated into the hole and subtracted, so that
 * no seam shows. In thin holes, and in holes too wide to match, it fades into the patch mixture's
 * estimate.
 */
final class LongRangeCandidate implements CandidateEstimator {
  private static final WidthRamp REACH = new WidthRamp(110, 150);

  /**
   * Beyond the reach of local statistics the pilot is this much harmonic, which cannot overshoot.
   */
  private static final double HARMONIC_SHARE = 0.7;

  @Override
  public double[][] estimate(CandidateEstimates others, RunContext run) {
    MissingPixels gaps = others.gaps().on(VarianceStabilizer.NONE);
    float[] widths = others.widths();
    WidthRamp onset = others.longRangeOnset;
    double[][] estimate = pilot(others, run.part(0, 0));
    RunLengthMask targets =
        gaps.where(
                slot ->
                    widths[slot] > onset.from && widths[slot] < REACH.to && !others.isCalm(slot))
            .targets();
    if (targets.isEmpty()) {
      return estimate;
    }
    int[] slots = gaps.slotsOf(targets);
    double[][] misfit = new double[gaps.channels()][gaps.count()];
    // Bright peaks are compressed, or one among a tile's matches would leave a ghost.
    VarianceStabilizer scale = others.gaps().stabilizer.withoutRoot();
    double[][] scaled = Stream.of(estimate).map(double[]::clone).toArray(double[][]::new);
    Stream.of(scaled).forEach(channel -> scale.apply(channel, channel.length));
    LongRangePrediction found =
        new LongRangePredictor(gaps.on(scale).into(misfit), new SparseValues(gaps.slots, scaled))
            .predict(targets, k -> widths[slots[k]], run);
    others.solve(
        showing(found.changes, gaps.into(misfit)),
        new HarmonicSolver(SolverSettings.defaults()),
        run.part(1, 1));
    double[][] changes = found.changes.on(gaps.slots);
    double[] coverage = found.coverage.on(gaps.slots)[0];
    double[][] variances = found.variances.on(gaps.slots);
    for (int slot = 0; slot < widths.length; slot++) {
      double share = onset.at(widths[slot]) * (1 - REACH.at(widths[slot]));
      coverage[slot] *= share;
      for (int c = 0; share > 0 && c < estimate.length; c++) {
        double value = scaled[c][slot] + share * (changes[c][slot] - misfit[c][slot]);
        estimate[c][slot] = scale.undo(value);
        variances[c][slot] *= Math.pow(scale.stretch(value), 2);
      }
    }
    others.longRangeCoverage = coverage;
    others.longRangeVariances = variances;
    return estimate;
  }

  private static double[][] pilot(CandidateEstimates others, RunContext run) {
    double[][] local = others.get(BlendCandidate.MIXTURE, run);
    double[][] harmonic = others.get(BlendCandidate.HARMONIC, run);
    double[][] pilot = new double[local.length][others.widths().length];
    for (int c = 0; c < pilot.length; c++) {
      for (int slot = 0; slot < pilot[c].length; slot++) {
        double share = HARMONIC_SHARE * others.remoteness(others.widths()[slot]);
        pilot[c][slot] = local[c][slot] + share * (harmonic[c][slot] - local[c][slot]);
      }
    }
    return pilot;
  }

  /** Returns a volume that reads as some values, and as 0 elsewhere, and writes as another. */
  private static MaskedVolume showing(SparseValues values, MaskedVolume volume) {
    return new DerivedVolume(volume, volume::wanted, volume::missing) {
      @Override
      public Access access() {
        Access target = volume.access();
        return new Access() {
          @Override
          public void read(int channel, int row, int x, int length, double[] line) {
            Arrays.fill(line, 0, length, 0);
            values.copyTo(channel, row, x, length, line, 0);
          }

          @Override
          public void write(int channel, int row, int x, int length, double[] line) {
            target.write(channel, row, x, length, line);
          }
        };
      }
    };
  }
}
