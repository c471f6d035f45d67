package lacuna.detect.spots;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pixel that the first network has judged. */
final class JudgedPixel {
  /** The output of a pixel that lies in another block, and so can only be on a spot's rim. */
  static final float UNJUDGED = Float.NEGATIVE_INFINITY;

  int x;
  int y;

  /** As {@link SpotBlock} defines them. */
  float height;

  final float significance;

  /** Whether noise cannot have made it, so that it is a defect or else signal. */
  final boolean beyondNoise;

  /** About the logarithm of the odds that the pixel is defective. */
  final float output;

  /** All seeds of the pixel's block. */
  final List<JudgedPixel> seeds;

  /** Whether it is too faint to say anything about the spot on whose rim it lies. */
  boolean isFaint;

  /** Whether it is a seed that lies on a grainy ridge. */
  boolean isGrain;

  /** The spot that the pixel has joined, if any. */
  @Nullable Spot spot;

  JudgedPixel(SpotBlock block, int x, int y, float output, List<JudgedPixel> seeds) {
    this.x = x;
    this.y = y;
    this.output = output;
    this.seeds = seeds;
    height = block.height(x, y);
    significance = block.significance(x, y);
    beyondNoise = !block.isLikeNoise(x, y, SpotBlock.HARDLY_EVER);
  }
}
