package lacuna.solver.adaptive;

/** The estimates that can be blended, cheapest first. */
public enum Candidate {
  HARMONIC("harmonic"),
  BIHARMONIC("biharmonic"),
  TV("tv"),
  KRIGING("kriging"),
  MIXTURE("patch mixture"),
  SIMILAR("similar patches");

  private final String label;

  Candidate(String label) {
    this.label = label;
  }

  /** Returns the name that users see. */
  public String label() {
    return label;
  }
}
