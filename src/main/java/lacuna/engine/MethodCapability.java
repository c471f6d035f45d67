package lacuna.engine;

import java.util.function.Predicate;

/** The options, other than numeric parameters, that only some methods have. */
public enum MethodCapability {
  LAMBDA_IMAGE("lambda image", request -> request.lambdaImage != null),
  RANDOM_START("random start", request -> request.randomStart),
  SOURCE("source", request -> request.source != null),
  UNCERTAINTY("uncertainty", request -> request.uncertainty),
  MODEL("model", request -> request.models != null);

  final String label;

  @SuppressWarnings("ImmutableEnumChecker") // The tests above have no state.
  private final Predicate<FillRequest> given;

  MethodCapability(String label, Predicate<FillRequest> given) {
    this.label = label;
    this.given = given;
  }

  boolean isGivenIn(FillRequest request) {
    return given.test(request);
  }
}
