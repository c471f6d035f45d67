package lacuna.solver.adaptive;

/** The estimates that can be blended, cheapest first. */
public enum CandidateEstimator {
  HARMONIC("harmonic"),
  BIHARMONIC("biharmonic"),
  TV("tv"),
  KRIGING("kriging"),
  MIXTURE("patch mixture"),
  SIMILAR("similar patches");

  private final String label;

  CandidateEstimator(String label) {
    this.label = label;
  }

  /** Returns this candidate's place in an array with an entry for each. */
  @SuppressWarnings("EnumOrdinal") // Such arrays are never stored, so the order may change.
  public int index() {
    return ordinal();
  }

  /** Returns the name that users see. */
  public String label() {
    return label;
  }
}
