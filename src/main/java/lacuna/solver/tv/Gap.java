package lacuna.solver.tv;

/**
 * How far an iterate is from the optimum, estimated from the dual variable p = γ b.
 *
 * <p>At the optimum, p is the direction of ∇u, and div p = λ (u − f) wherever u is free.
 */
final class Gap {
  static final int VARIATION = 0;
  static final int ALIGNMENT = 1;
  static final int IMBALANCE = 2;
  static final int FIDELITY = 3;
  static final int TERMS = 4;
  static final int SUMS = 5;

  private final double[] sums;

  Gap(double[] sums) {
    this.sums = sums;
  }

  /** Returns the energy of the terms that touch free cells. */
  double energy() {
    return sums[VARIATION] + sums[FIDELITY];
  }

  double meanGradient() {
    return sums[VARIATION] / sums[TERMS];
  }

  /** Returns whether the energy is no more than rounding leaves. */
  boolean isFlat() {
    return energy() <= 1e-8 * sums[TERMS];
  }

  double relative() {
    return isFlat() ? 0 : (sums[VARIATION] - sums[ALIGNMENT] + imbalance()) / energy();
  }

  double imbalance() {
    return sums[IMBALANCE] * meanGradient();
  }

  @Override
  public String toString() {
    return energy()
        + " "
        + (sums[VARIATION] - sums[ALIGNMENT]) / energy()
        + " "
        + imbalance() / energy();
  }
}
