package lacuna.engine;

import java.util.Map;
import lacuna.core.RefusedInputException;
import lacuna.solver.SolverParameter;
import lacuna.solver.SolverSettings;

/**
 * A method together with the options that the user gave for it. Creating one refuses any option
 * that the method does not have.
 */
public final class FillPlan {
  final String key;
  final FillRequest request;
  final InpaintingMethod method;
  private final SolverSettings settings;

  /** Refuses a request with an option that the method lacks. */
  public FillPlan(String key, FillRequest request) {
    this.key = key;
    this.request = request;
    Map<SolverParameter, Double> given = request.parameters;
    boolean implied =
        given.containsKey(SolverParameter.LAMBDA)
            || given.containsKey(SolverParameter.ALPHA)
            || given.containsKey(SolverParameter.EPSILON)
            || request.lambdaImage != null;
    boolean denoise = request.denoise == null ? implied : request.denoise;
    settings = new SolverSettings(given, denoise, request.randomStart, request.seed);
    method = MethodRegistry.create(key, settings);
    for (SolverParameter parameter : given.keySet()) {
      require(settings.taken().containsKey(parameter), parameter.key());
    }
    require(!denoise || method.denoises(), "denoise");
    for (MethodCapability option : MethodCapability.values()) {
      require(!option.isGivenIn(request) || method.accepts(option), option.label);
    }
  }

  private void require(boolean applies, String option) {
    if (!applies) {
      throw new RefusedInputException(
          "The method "
              + key
              + " has no option \""
              + option
              + "\". Leave it out, or choose a method that has it.");
    }
  }

  /** Returns whether noise is added. Copied texture brings its own. */
  boolean addsNoise() {
    return request.noise && !method.copiesTexture();
  }

  /** Adds the method's own parameters to a report's. */
  void describe(Map<String, Object> parameters) {
    parameters.put("denoise", method.denoises());
    settings
        .taken()
        .forEach(
            (parameter, value) -> {
              if (parameter == SolverParameter.ITERATIONS) {
                parameters.put(parameter.key(), value.intValue());
              } else if (!value.isNaN()
                  && (parameter != SolverParameter.LAMBDA || method.denoises())) {
                parameters.put(parameter.key(), value);
              }
            });
    if (request.lambdaImage != null) {
      parameters.remove(SolverParameter.LAMBDA.key());
    }
    if (request.randomStart) {
      parameters.put("random", true);
    }
    if (method.copiesTexture()) {
      parameters.put("texture", "copied");
    }
    parameters.put("noise", addsNoise());
    if (request.noise || request.randomStart || method.copiesTexture()) {
      parameters.put("seed", request.seed);
    }
  }
}
