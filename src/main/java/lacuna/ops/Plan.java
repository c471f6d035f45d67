package lacuna.ops;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverParameter;
import lacuna.solver.SolverSettings;
import org.jspecify.annotations.Nullable;

/** A method with options that have been checked against it. */
final class Plan {
  final Method method;
  final InpaintOptions options;

  /** Null for the methods that learn from the image instead. */
  final @Nullable InpaintingSolver solver;

  private final SolverSettings settings;

  Plan(Method method, InpaintOptions options) {
    this.method = method;
    this.options = options;
    Map<SolverParameter, Double> given = options.settings;
    boolean implied =
        given.containsKey(SolverParameter.LAMBDA)
            || given.containsKey(SolverParameter.ALPHA)
            || given.containsKey(SolverParameter.EPSILON)
            || options.lambdaImage != null;
    boolean denoise = options.denoise == null ? implied : options.denoise;
    settings = new SolverSettings(given, denoise, options.randomStart, options.seed);
    solver = solver(method, settings);
    for (SolverParameter setting : given.keySet()) {
      require(settings.taken().containsKey(setting), setting.key());
    }
    require(!denoise || denoises(), "denoise");
    require(options.lambdaImage == null || method == Method.TV, "lambda image");
    require(!options.randomStart || method == Method.CURVATURE, "random start");
    require(!options.uncertainty || method == Method.AUTO, "uncertainty");
    require(options.model == null || learns(method), "model");
  }

  private static boolean learns(Method method) {
    return method == Method.AUTO || method == Method.ADAPTIVE;
  }

  private static @Nullable InpaintingSolver solver(Method method, SolverSettings settings) {
    return learns(method) ? null : Solvers.of(method, settings);
  }

  boolean denoises() {
    return solver != null && solver.denoises();
  }

  boolean isPlanar() {
    return solver != null && solver.isPlanar();
  }

  private void require(boolean applies, String option) {
    if (!applies) {
      throw new BadInputException(
          "The method "
              + method.key()
              + " has no option \""
              + option
              + "\". Leave it out, or choose a method that has it.");
    }
  }

  static Map<String, Double> defaults(Method method) {
    SolverSettings settings = SolverSettings.defaults();
    solver(method, settings);
    Map<String, Double> defaults = new LinkedHashMap<>();
    settings.taken().forEach((setting, value) -> defaults.put(setting.key(), value));
    return Collections.unmodifiableMap(defaults);
  }

  /** Adds the method's own parameters to a report's. */
  void describe(Map<String, Object> parameters) {
    parameters.put("denoise", denoises());
    settings
        .taken()
        .forEach(
            (setting, value) -> {
              if (setting == SolverParameter.ITERATIONS) {
                parameters.put(setting.key(), value.intValue());
              } else if (!value.isNaN() && (setting != SolverParameter.LAMBDA || denoises())) {
                parameters.put(setting.key(), value);
              }
            });
    if (options.randomStart) {
      parameters.put("random", true);
    }
    parameters.put("noise", options.noise);
    if (options.noise || options.randomStart) {
      parameters.put("seed", options.seed);
    }
  }
}
