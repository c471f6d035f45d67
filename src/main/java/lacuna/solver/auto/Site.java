package lacuna.solver.auto;

import lacuna.solver.grid.Runs;

/** A part of the image to learn from: some of the damage, with its surroundings. */
final class Site {
  final Crop crop;

  /** The damage that this site stands for, on the crop's grid. */
  final Runs damage;

  /** The share of all damage that this site stands for. */
  final double weight;

  Site(Crop crop, Runs damage, double weight) {
    this.crop = crop;
    this.damage = damage;
    this.weight = weight;
  }
}
