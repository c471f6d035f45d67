package lacuna.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverSettings;
import lacuna.solver.activeset.ActiveSetSolver;
import lacuna.solver.biharmonic.BiharmonicSolver;
import lacuna.solver.bscb.BscbSolver;
import lacuna.solver.chanshen.ChanShenSolver;
import lacuna.solver.curvature.CurvatureFlowSolver;
import lacuna.solver.doublecross.DoubleCrossSolver;
import lacuna.solver.harmonic.HarmonicSolver;
import lacuna.solver.l1.AnisotropicTvSolver;
import lacuna.solver.tv.SplitBregmanSolver;

/**
 * Every inpainting method, by the key that users type. A method's constructor takes its numeric
 * parameters from the settings, which is how reports, dialogs and the reference learn them.
 */
public final class MethodRegistry {
  private static final Map<String, Function<SolverSettings, InpaintingMethod>> METHODS =
      new LinkedHashMap<>();

  static {
    METHODS.put("auto", settings -> BlendingMethod.crossValidated());
    piecewise("tv", SplitBregmanSolver::new, MethodCapability.LAMBDA_IMAGE);
    piecewise("active-set", ActiveSetSolver::new);
    piecewise("l1", AnisotropicTvSolver::new);
    piecewise("curvature", CurvatureFlowSolver::new, MethodCapability.RANDOM_START);
    piecewise("chan-shen", ChanShenSolver::new);
    piecewise("double-cross", DoubleCrossSolver::new);
    piecewise("bscb", BscbSolver::new);
    piecewise("harmonic", HarmonicSolver::new);
    piecewise("biharmonic", BiharmonicSolver::new);
    METHODS.put("adaptive", settings -> BlendingMethod.withDefaultWeights());
    METHODS.put("exemplar", settings -> new ExemplarMethod());
  }

  private MethodRegistry() {}

  private static void piecewise(
      String key, Function<SolverSettings, InpaintingSolver> solver, MethodCapability... options) {
    METHODS.put(key, settings -> new PiecewiseMethod(solver.apply(settings), options));
  }

  public static List<String> keys() {
    return new ArrayList<>(METHODS.keySet());
  }

  static InpaintingMethod create(String key, SolverSettings settings) {
    return Objects.requireNonNull(METHODS.get(key), key).apply(settings);
  }

  public static boolean accepts(String key, MethodCapability option) {
    return create(key, SolverSettings.defaults()).accepts(option);
  }

  /** Returns whether a method learns a model from the image, which other images can reuse. */
  public static boolean learns(String key) {
    return accepts(key, MethodCapability.MODEL);
  }

  /** Returns whether a method copies texture from other parts of the image. */
  public static boolean copiesTexture(String key) {
    return create(key, SolverSettings.defaults()).copiesTexture();
  }

  /** Returns whether a method is defined in the plane only. */
  public static boolean isPlanar(String key) {
    return create(key, SolverSettings.defaults()).isPlanar();
  }

  /** Returns whether a method minimises a convex energy, so that a hole's rim decides its fill. */
  public static boolean isConvex(String key) {
    return create(key, SolverSettings.defaults()).isConvex();
  }

  /** Returns a method's numeric parameters with their defaults. */
  public static Map<String, Double> defaults(String key) {
    SolverSettings settings = SolverSettings.defaults();
    create(key, settings);
    Map<String, Double> defaults = new LinkedHashMap<>();
    settings.taken().forEach((parameter, value) -> defaults.put(parameter.key(), value));
    return Collections.unmodifiableMap(defaults);
  }
}
