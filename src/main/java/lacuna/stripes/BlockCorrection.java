package lacuna.stripes;

import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.Optional;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import net.imglib2.Interval;

/** Removes the stripes from one block, in place. A sample's result is the same in any block. */
final class BlockCorrection {
  /** The fields are put together in squares of up to this side. */
  private static final int SIDE = 512;

  private final StripeCorrection stripes;
  private final SampleBlock block;
  private final double strength;
  private final int across;
  private final int along;
  private final double highest;

  BlockCorrection(StripeCorrection stripes, SampleBlock block, double strength) {
    this.stripes = stripes;
    this.block = block;
    this.strength = strength;
    across = stripes.model.direction.transposed ? Y : X;
    along = X + Y - across;
    highest = block.type.isFloat() ? Double.POSITIVE_INFINITY : stripes.source.saturation;
  }

  SampleBlock apply() {
    for (int n = 0; n < Xyczt.planeCount(block) && strength != 0; n++) {
      Interval part = Xyczt.plane(block, n);
      int plane = Xyczt.planeNumber(stripes.source.image, part);
      for (int top = (int) part.min(along);
          top <= part.max(along) && stripes.changes(plane);
          top += SIDE) {
        for (int left = (int) part.min(across); left <= part.max(across); left += SIDE) {
          int width = (int) Math.min(SIDE, part.max(across) + 1 - left);
          int height = (int) Math.min(SIDE, part.max(along) + 1 - top);
          correct(plane, block.row(n, 0), new LineBox(left, top, width, height));
        }
      }
    }
    return block;
  }

  private void correct(int plane, int planeStart, LineBox box) {
    float[][] offsets = new float[box.height][box.width];
    float[][] slopes = new float[box.height][box.width];
    for (int tile : stripes.tiling.tilesIn(box)) {
      Optional<StripeField> field = stripes.field(plane, tile);
      field.ifPresent(found -> stripes.tiling.blend(tile, found, box, offsets, slopes));
    }
    double[][] values = stripes.source.read(plane, stripes.model.direction, box, false);
    IntensityScale scale = stripes.model.scales[plane % stripes.source.image.channels()];
    int step = across == X ? 1 : (int) block.dimension(X);
    int rowStep = across == X ? (int) block.dimension(X) : 1;
    for (int y = 0; y < box.height; y++) {
      long first =
          (box.left - block.min(across)) * step + (box.top + y - block.min(along)) * rowStep;
      correctRow(values[y], offsets[y], slopes[y], scale, planeStart + (int) first, step);
    }
  }

  private void correctRow(
      double[] values, float[] offsets, float[] slopes, IntensityScale scale, int first, int step) {
    for (int x = 0; x < values.length; x++) {
      double change = strength * (offsets[x] * scale.span + slopes[x] * (values[x] - scale.origin));
      // The change is NaN where the sample cannot show stripes.
      if (Math.abs(change) > 0) {
        double result = values[x] - change;
        block.set(first + x * step, result > highest && values[x] <= highest ? highest : result);
      }
    }
  }
}
