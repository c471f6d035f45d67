package lacuna.solver.epll;

import lacuna.core.RunContext;
import lacuna.solver.adaptive.MissingPixels;

/** A part of an image to learn patches from, with rough estimates of its missing pixels. */
public interface PatchTrainingSource {
  MissingPixels gaps();

  /** Returns a quick, smooth estimate of every missing pixel. */
  double[][] pilot(RunContext run);

  /** Returns a better estimate of every missing pixel, for when too few patches are complete. */
  double[][] krigedEverywhere(RunContext run);
}
