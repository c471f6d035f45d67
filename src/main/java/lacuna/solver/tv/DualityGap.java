package lacuna.solver.tv;

/**
 * How far an iterate's energy is from the optimum, estimated from the dual variable p = γ b.
 *
 * <p>For any |p| ≤ 1 the excess is at most Σ (|∇u| − p·∇u) + Σ r (u* − u), where r = div p − λ (u −
 * f) is the residual of eq. 18 times γ. The first sum is known. The second is at most the H⁻¹ norm
 * of r times the norm of ∇(u* − u), which is not known and is taken to be a fixed share of that of
 * ∇u.
 */
final class DualityGap {
  /** Below this {@link #balance}, the share is raised. */
  private static final double USUAL_BALANCE = 0.3;

  private double share;

  /** The number of terms that touch free cells; the other sums run over them. */
  double terms;

  /** Σ |∇u|. */
  double variation;

  /** Σ |∇u|². */
  double squares;

  /** Σ p·∇u. */
  double alignment;

  /** ½ Σ λ (u − f)². */
  double fidelity;

  /** The squared H⁻¹ norm of r. */
  double imbalance;

  /**
   * Sums the parts of a lattice's chunks.
   *
   * @param share measured against tightly converged solutions, for each kind of sweep
   */
  static DualityGap sum(DualityGap[] parts, double share) {
    DualityGap gap = new DualityGap();
    gap.share = share;
    for (DualityGap each : parts) {
      gap.add(each);
    }
    return gap;
  }

  private void add(DualityGap part) {
    terms += part.terms;
    variation += part.variation;
    squares += part.squares;
    alignment += part.alignment;
    fidelity += part.fidelity;
  }

  double energy() {
    return variation + fidelity;
  }

  /** Returns the gradient magnitude at which the variation typically occurs. */
  double contrast() {
    return squares / variation;
  }

  /** Returns whether the energy is no more than rounding leaves. */
  boolean isFlat() {
    return energy() <= 1e-8 * terms;
  }

  /** Returns the estimated excess as a share of the energy. */
  double relative() {
    // Where the residual's part dominates, a plateau is drifting and may have far to go.
    double doubt = imbalance > 0 ? Math.max(1, Math.min(5, USUAL_BALANCE / balance())) : 1;
    return isFlat()
        ? 0
        : (variation - alignment + doubt * share * Math.sqrt(imbalance * squares)) / energy();
  }

  /**
   * Returns the ratio of the part of the gap that a larger γ shrinks to the part that it widens.
   */
  double balance() {
    return Math.max(0, variation - alignment) / Math.sqrt(imbalance * squares);
  }
}
