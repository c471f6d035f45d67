package lacuna.solver.auto;

import lacuna.core.RunLengthMask;

/** A part of the image to learn from: some of the damage, with its surroundings. */
final class ValidationSite {
  final CroppedVolume crop;

  /** The damage that this site stands for, on the crop's grid. */
  final RunLengthMask damage;

  /** The share of all damage that this site stands for. */
  final double weight;

  /** How far the deeper pixels of the damage lie from known ones. */
  final int depth;

  ValidationSite(CroppedVolume crop, RunLengthMask damage, double weight, int depth) {
    this.depth = depth;
    this.crop = crop;
    this.damage = damage;
    this.weight = weight;
  }
}
