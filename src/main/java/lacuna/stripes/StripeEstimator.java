package lacuna.stripes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lacuna.core.OrderStatistics;

/**
 * Estimates the stripes that some tiles of one size have in common. The model is
 *
 * <pre>measured = specimen + p(specimen) s(x, y) + q(specimen) t(x)</pre>
 *
 * <p>The main field s may vary slowly along the stripes, and its {@link Amplitude} p says how far
 * it adds or multiplies. The second field t lets a detector's columns have offsets and gains that
 * are independent of each other.
 *
 * <p>As in VSNR (Fehrenbach, Weiss and Lorenzo 2012), the stripes are a stationary random field and
 * the specimen has sparse gradients. Here the stripes' spectrum is learned rather than given. Each
 * round weighs the differences across the corrected tile ({@link DifferenceMoments}), learns the
 * fields' priors ({@link StripePrior}), and solves for the fields ({@link NormalEquations}).
 */
final class StripeEstimator {
  private static final int ROUNDS = 6;

  /** In a tile of more pixels than this, the priors are well determined sooner. */
  private static final int LARGE_TILE = 1 << 18;

  private static final int ROUNDS_IF_LARGE = 4;

  /** The rounds end early once one lowers the energy by less than this. */
  private static final double SETTLED = 0.002;

  /** The amplitude is chosen anew in so many first rounds, from so many finest scales. */
  private static final int CHOOSING_ROUNDS = 2;

  private static final int CHOOSING_SCALES = 2;

  /**
   * Below these frequencies across, in cycles a pixel, the two fields are increasingly left alone.
   */
  private static final double MAIN_LIMIT = 0.007;

  private static final double SECOND_LIMIT = 0.1;

  /** A field may be shadows if its skewness is below minus this, and is so at twice as much. */
  private static final double SKEWED = 0.55;

  /** The quantile of a field of shadows that stands for no shadow. */
  private static final double UNSHADED = 0.85;

  private final List<ShearedTile> tiles;
  private final List<Optional<LatticeFilter>> lattices = new ArrayList<>();
  private final TileBasis basis;
  private final int coarseness;

  /** For each tile, the parts of the specimen that could pass for stripes, if it has any. */
  private final List<Optional<float[][]>> lookAlikes = new ArrayList<>();

  private final SpecimenSpectrum specimen;
  private StripeCoefficients stripes;
  private StripePrior mainPrior;
  private StripePrior secondPrior;

  private StripeEstimator(List<ShearedTile> tiles, TileBasis basis, int coarseness) {
    this.coarseness = coarseness;
    this.tiles = tiles;
    this.basis = basis;
    for (ShearedTile tile : tiles) {
      Optional<LatticeFilter> lattice = LatticeFilter.find(tile);
      lattices.add(lattice);
      lookAlikes.add(
          lattice.isPresent() ? lattice.map(found -> found.lattice) : LongEdges.find(tile));
    }
    specimen = basis.specimenSpectrum();

    restart(StripeCoefficients.none(basis.width));
  }

  private void restart(StripeCoefficients start) {
    stripes = start;
    mainPrior = new StripePrior(basis, specimen, basis.stripeModes(), MAIN_LIMIT, coarseness);
    secondPrior = new StripePrior(basis, specimen, 1, SECOND_LIMIT, coarseness);
  }

  /**
   * Returns the stripes of some tiles.
   *
   * @param coarseness how many times wider than usual the stripes are
   * @param checkpoint is called between steps, and may throw to cancel
   */
  static StripeCoefficients estimate(
      List<ShearedTile> tiles, TileBasis basis, int coarseness, Runnable checkpoint) {
    StripeEstimator estimator = new StripeEstimator(tiles, basis, coarseness);
    List<DifferenceMoments> scales = DifferenceMoments.forScales(DifferenceScale.ALL.size(), basis);
    int rounds =
        basis.width * basis.cells * StripeField.CELL > LARGE_TILE ? ROUNDS_IF_LARGE : ROUNDS;
    for (int round = 0; round < rounds; round++) {
      estimator.weighDifferences(scales, checkpoint);
      if (round < CHOOSING_ROUNDS) {
        estimator.chooseAmplitude(scales);
      }
      if (estimator.solve(scales) < SETTLED && round >= CHOOSING_ROUNDS) {
        break;
      }
    }
    estimator.lattices.get(0).ifPresent(filter -> filter.spare(estimator.stripes.mainSpectrum));
    estimator.levelShadows();
    return estimator.stripes;
  }

  private void weighDifferences(List<DifferenceMoments> scales, Runnable checkpoint) {
    scales.forEach(DifferenceMoments::clear);
    StripeField field = stripes.field(basis);
    for (int n = 0; n < tiles.size(); n++) {
      checkpoint.run();
      float[][] corrected = field.removeFrom(tiles.get(n).values);
      float[][][] whole = DifferenceScale.pyramid(corrected);
      float[][][] detail =
          lookAlikes
              .get(n)
              .map(part -> DifferenceScale.pyramid(FloatRows.combine(1, corrected, -1, part)))
              .orElse(whole);
      for (int s = 0; s < whole.length; s++) {
        scales.get(s).add(detail[s], whole[Math.max(1, s)], tiles.get(n).known);
      }
    }
    scales.forEach(DifferenceMoments::finish);
  }

  /** Judges the amplitude with the stripes put back, and starts afresh if another is better. */
  private void chooseAmplitude(List<DifferenceMoments> scales) {
    stripes.addTo(scales, 1, basis);
    Amplitude best = Amplitude.bestFor(scales.subList(0, CHOOSING_SCALES));
    if (best.constant == stripes.main.constant) {
      stripes.addTo(scales, -1, basis);
    } else {
      restart(StripeCoefficients.zero(best, best.complement(scales), basis.width));
    }
  }

  /** Improves the fields, and returns by how much the energy has fallen. */
  private double solve(List<DifferenceMoments> scales) {
    float[][] mainPull = pull(scales, stripes.main);
    float[][] secondPull = pull(scales, stripes.second);
    float[][] mainCurvature = curvature(scales, stripes.main);
    float[][] secondCurvature = curvature(scales, stripes.second);
    mainPrior.learn(unshrunk(stripes.mainSpectrum, mainPull, mainCurvature));
    secondPrior.learn(
        unshrunk(new float[][] {stripes.secondSpectrum}, secondPull, secondCurvature));

    int modes = mainPrior.usefulModes();
    float[][] solution = new float[modes + 1][basis.width];
    float[][] precision = new float[modes + 1][basis.width];
    for (int m = 0; m < modes; m++) {
      solution[m] = m < stripes.mainSpectrum.length ? stripes.mainSpectrum[m] : solution[m];
      FloatRows.multiply(precision[m], mainCurvature[m], mainPrior.ratios(m));
    }
    solution[modes] = stripes.secondSpectrum;
    FloatRows.multiply(precision[modes], secondCurvature[0], secondPrior.ratios(0));
    double fall =
        new NormalEquations(basis, scales, stripes.main, stripes.second, modes)
            .improve(
                solution,
                NormalEquations.append(Arrays.copyOf(mainPull, modes), secondPull[0]),
                NormalEquations.append(Arrays.copyOf(mainCurvature, modes), secondCurvature[0]),
                precision);
    mainPrior.shrinkPeaks(Arrays.copyOf(solution, modes));
    secondPrior.shrinkPeaks(new float[][] {solution[modes]});
    stripes =
        new StripeCoefficients(
            stripes.main, Arrays.copyOf(solution, modes), stripes.second, solution[modes]);
    return fall;
  }

  /** Returns the direction in which the data pull the spectrum of a field of some amplitude. */
  private float[][] pull(List<DifferenceMoments> scales, Amplitude amplitude) {
    float[][][] differences =
        scales.stream().map(moments -> moments.difference(amplitude)).toArray(float[][][]::new);
    return basis.forward(NormalEquations.adjoint(differences));
  }

  private float[][] curvature(List<DifferenceMoments> scales, Amplitude amplitude) {
    Map<DifferenceScale, Double> weights = new EnumMap<>(DifferenceScale.class);
    scales.forEach(moments -> weights.put(moments.scale, moments.meanWeight(amplitude, amplitude)));
    return basis.curvature(scale -> weights.getOrDefault(scale, 0.0));
  }

  /** Returns the spectrum after one Jacobi step without the prior: stripes plus specimen. */
  private static float[][] unshrunk(float[][] spectrum, float[][] pull, float[][] curvature) {
    float[][] result = FloatRows.copy(pull);
    for (int m = 0; m < result.length; m++) {
      FloatRows.divide(result[m], curvature[m], 0);
      if (m < spectrum.length) {
        FloatRows.add(result[m], 1, spectrum[m]);
      }
    }
    return result;
  }

  /**
   * Differences leave the main field's mean open, and it is taken to be 0. But a field that
   * multiplies, varies along its length and is skewed towards dark is one of shadows. Then it is
   * the light between the shadows that stays as it is.
   */
  private void levelShadows() {
    float[][] spectrum = stripes.mainSpectrum;
    double variance = FloatRows.dot(spectrum, spectrum);
    if (stripes.main.linear == 0 || FloatRows.dot(spectrum[0], spectrum[0]) >= 0.9 * variance) {
      return;
    }
    OrderStatistics values = new OrderStatistics();
    double cubes = 0;
    for (float[] row : FloatRows.resample(basis.inverse(spectrum), Math.min(basis.cells, 16))) {
      for (float value : row) {
        values.add(value);
        cubes += (double) value * value * value;
      }
    }
    double skewness = cubes / values.count() / (variance * Math.sqrt(variance));
    double certainty = Math.max(0, Math.min(1, -skewness / SKEWED - 1));
    spectrum[0][0] -= (float) (certainty * values.at(UNSHADED));
  }
}
